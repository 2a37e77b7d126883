import type { Cluster } from './clusters.js';
import type { Face } from '../face.js';

/** The order in which Unicode lists the forms of a letter. One that joins only backwards has the first two. */
const [ISOLATED, FINAL, INITIAL, MEDIAL] = [0, 1, 2, 3];
const LAM = '\u0644';
/** The stroke that stretches a word, and the joiner. */
const ALWAYS_JOINS = /^[\u0640\u200d]/;
const ARABIC = /^[\u0620-\u06ff]/;
const LETTER = /^(?=\p{Lo})[\u0620-\u06ff\u0750-\u077f\u08a0-\u08ff]/u;
/** Presentation forms of single letters, and of lam with alef. */
const FORM_BLOCKS = [
  [0xfe80, 0xfefc],
  [0xfb50, 0xfbb1],
  [0xfbd3, 0xfbe7],
  [0xfbfc, 0xfbff],
];

/** Each form decomposes to its letter, so the table comes from the runtime's own Unicode data. */
const FORMS_BY_LETTER = new Map<string, string[]>();
for (const [first, last] of FORM_BLOCKS) {
  for (let code = first; code <= last; code++) {
    const form = String.fromCharCode(code);
    const letter = form.normalize('NFKC');
    FORMS_BY_LETTER.set(letter, [...(FORMS_BY_LETTER.get(letter) ?? []), form]);
  }
}

/**
 * Joins Arabic letters by their presentation forms, for a font that has no rules to do so. `onUnjoined` hears of each
 * letter that should join and has no form for it.
 */
export function joinArabic<T extends Cluster>(
  clusters: readonly T[],
  face: Face,
  onUnjoined: (letter: string) => void,
): readonly T[] {
  if (!clusters.some(({ text }) => ARABIC.test(text)) || face.joinsArabic?.()) return clusters;
  const formsOf = (letters: string): readonly string[] => FORMS_BY_LETTER.get(letters) ?? [];
  const joins = (form: number, text = ''): boolean =>
    ALWAYS_JOINS.test(text) || formsOf(text[0]).length > form;
  const joined: T[] = [];
  for (let index = 0; index < clusters.length; index++) {
    const cluster = clusters[index];
    const { text } = cluster;
    const [before, after = '']: (string | undefined)[] = [
      clusters[index - 1]?.text,
      clusters[index + 1]?.text,
    ];
    const backwards = joins(FINAL, text) && joins(INITIAL, before) && !before?.endsWith('\u200c');
    const forwards =
      joins(INITIAL, text) && !text.endsWith('\u200c') && (joins(FINAL, after) || text.endsWith('\u200d'));
    const ligature =
      text[0] === LAM && after ? formsOf(LAM + after[0]).at(backwards ? FINAL : ISOLATED) : undefined;
    if (ligature && face.glyphOf(ligature)) {
      joined.push({ ...cluster, text: ligature + text.slice(1) + after.slice(1) });
      index++;
      continue;
    }
    const form = formsOf(text[0]).at(backwards ? (forwards ? MEDIAL : FINAL) : forwards ? INITIAL : ISOLATED);
    const isDrawn = form !== undefined && face.glyphOf(form) !== undefined;
    // Unicode has no forms for many letters of Pashto, Sindhi and Kurdish.
    const isFormless = form === undefined && (joins(INITIAL, before) || LETTER.test(after));
    if (!isDrawn && LETTER.test(text) && (backwards || forwards || isFormless)) onUnjoined(text);
    joined.push(isDrawn ? { ...cluster, text: form + text.slice(1) } : cluster);
  }
  return joined;
}
