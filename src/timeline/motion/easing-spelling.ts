import { foldName } from '../../base/words.js';

/** Each family of curves, with its other names in d3, tween.js and GSAP. */
const SYNONYMS = {
  sine: ['sin', 'sinusoidal'],
  quad: ['quadratic', 'power1'],
  cubic: ['power2'],
  quart: ['quartic', 'power3'],
  quint: ['quintic', 'power4', 'strong'],
  expo: ['exp', 'exponential'],
  circ: ['circle', 'circular'],
  back: [],
  elastic: [],
  bounce: [],
};
const POWERS = ['power1', 'power2', 'power3', 'power4'] as const;
const DIRECTIONS = ['In', 'Out', 'InOut'] as const;

export type Family = keyof typeof SYNONYMS;
export type Direction = (typeof DIRECTIONS)[number];

/** The names of easings.net and GSAP. */
export type ForeignName =
  | `ease${Direction}${Capitalize<Family>}`
  | `${Family | (typeof POWERS)[number]}.${Uncapitalize<Direction>}`
  | `${'back' | 'elastic'}${Direction | `.${Uncapitalize<Direction>}`}(${string})`
  | 'none';

export interface Spelling {
  readonly family: Family;
  readonly direction: Direction;
  /** The numbers in brackets, as in `back.out(1.7)`. NaN stands for what is no number. */
  readonly parameters: readonly number[];
}

const FAMILIES = Object.keys(SYNONYMS) as Family[];

export const FOREIGN_NAMES: readonly string[] = [
  ...DIRECTIONS.flatMap((direction) => [
    ...FAMILIES.map((family) => `ease${direction}${family[0].toUpperCase()}${family.slice(1)}`),
    ...[...FAMILIES, ...POWERS].map(
      (family) => `${family}.${direction[0].toLowerCase()}${direction.slice(1)}`,
    ),
  ]),
  'none',
];

/** Reads a family and a direction in either order: `easeInOutQuad`, `inOutQuad`, `easeQuadInOut`, `power1.inOut`. */
export function readSpelling(text: string): Spelling | 'linear' | undefined {
  const [, name = text, list = ''] = /^([^(]*)\((.*)\)$/.exec(text.trim()) ?? [];
  const parameters = list.trim() === '' ? [] : list.split(',').map((each) => Number(each.trim() || NaN));
  const words = foldName(name).replace(/\.|ease/g, '');
  if (/^(none|(linear|power0)(none|in|out|inout)?)$/.test(words) && parameters.length === 0) return 'linear';
  // Only GSAP has powers, and there they ease out. Libraries disagree on what any other bare family means.
  const directed = /^power\d$/.test(words) ? `${words}out` : words;
  for (const family of FAMILIES) {
    for (const direction of DIRECTIONS) {
      const end = direction.toLowerCase();
      const isMeant = (word: string): boolean => directed === word + end || directed === end + word;
      if ([family, ...SYNONYMS[family]].some(isMeant)) return { family, direction, parameters };
    }
  }
  return undefined;
}
