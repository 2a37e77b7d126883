import { basename } from 'node:path';
import { isPlainObject } from '../src/options/fields.js';
import type { LayerNode } from '../src/timeline/layer/layer-node.js';
import type { Condition } from '../src/timeline/switching/when.js';
import type { TrackInfo } from './protocol.js';

const LONGEST_DETAIL = 40;

/** Each layer's name, and a few words on what it shows. Layers that would have the same label are numbered. */
export function trackNames(layers: readonly LayerNode[]): Pick<TrackInfo, 'name' | 'detail'>[] {
  const names = layers.map((layer) => ({ name: layer.name, detail: detailOf(layer) }));
  const keys = names.map((each) => JSON.stringify(each));
  const seen = new Map<string, number>();
  return names.map(({ name, detail }, index) => {
    const key = keys[index];
    const number = (seen.get(key) ?? 0) + 1;
    seen.set(key, number);
    return { name: number > 1 || keys.includes(key, index + 1) ? `${name} ${number}` : name, detail };
  });
}

function detailOf({ name, stage, options }: LayerNode): string {
  const { main = '', options: given = {} } = stage.given ?? {};
  const file = typeof given.src === 'string' ? basename(given.src) : undefined;
  // A sprite's ASCII art cannot be read on one line, so it is left out.
  const candidates = [
    file,
    main === 'art' ? undefined : given[main],
    given.preset,
    given.colors,
    given.color,
  ];
  const shown = candidates.map(wordsOf).find((words) => words !== '' && words !== name) ?? '';
  const detail = [shown, conditionOf(options.when)].join(' ').replace(/\s+/g, ' ').trim();
  const characters = Array.from(detail);
  return characters.length > LONGEST_DETAIL ? `${characters.slice(0, LONGEST_DETAIL - 1).join('')}…` : detail;
}

/** An option in a few words, whether it is a constant, spans, keyframes or live. */
function wordsOf(input: unknown): string {
  if (typeof input === 'string' || typeof input === 'number') return String(input);
  if (Array.isArray(input)) return input.map(wordsOf).filter(Boolean).join(' ');
  if (!isPlainObject(input)) return '';
  if (typeof input.live === 'string') return `{${input.live}}`;
  return wordsOf(input.template ?? input.keyframes ?? input.value ?? [input.icon, input.text]);
}

function conditionOf(when: Condition | undefined): string {
  if (!when) return '';
  const tests = Object.entries({ '=': when.is, '>': when.above, '<': when.below });
  const given = tests.flatMap(([sign, value]) => (value === undefined ? [] : `${sign} ${value}`));
  return ['when', wordsOf(when.live) || 'live', ...given].join(' ');
}
