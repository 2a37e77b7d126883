import { joinArabic } from './arabic.js';
import type { LevelledCluster } from './bidi.js';
import type { Face } from '../face.js';
import type { GlyphFinder } from './glyph-finder.js';
import type { Glyph } from '../glyph.js';
import { hasShapingRules, needsShaping } from './scripts.js';

/** A glyph in its text. */
export interface Cell {
  readonly glyph: Glyph;
  readonly text: string;
  readonly span: number;
  readonly level: number;
  /** That of its cluster. */
  readonly offset: number;
}

const COMBINING_ACCENT = /.[\u0300-\u036f]/;
const LETTER = /^\p{L}/u;
/** Thai has no spaces, and shaping a whole page of it at once is slow. */
const LONGEST_WORD = 128;

/** The glyphs of a paragraph in reading order. */
export function cellsOf(paragraph: readonly LevelledCluster[], finder: GlyphFinder): Cell[] {
  const { face } = finder;
  const clusters = joinArabic(paragraph, face, (letter) => finder.unshaped.add(letter));
  const cells: Cell[] = [];
  const add = (glyph: Glyph | undefined, { text, span, level = 0, offset }: LevelledCluster): void => {
    if (glyph) cells.push({ glyph, text, span, level, offset });
  };
  for (let start = 0; start < clusters.length;) {
    const word = face.shape ? wordAt(clusters, start, face) : [];
    const shaped = word.length > 0 ? face.shape?.(word.map(({ text }) => text).join('')) : undefined;
    // A ligature leaves fewer glyphs than clusters, so each takes its colour from about its place in the word.
    shaped?.forEach((glyph, index) => add(glyph, word[Math.floor((index * word.length) / shaped.length)]));
    const end = start + Math.max(1, word.length);
    for (; start < end; start++) {
      const cluster = clusters[start];
      if (!shaped) add(finder.glyphOf(cluster), cluster);
      if (needsShaping(cluster.text) && !(shaped && face.hasRules?.())) finder.unshaped.add(cluster.text);
    }
  }
  return cells;
}

/** The clusters from `start` that need the font's own rules, if any do. */
function wordAt(clusters: readonly LevelledCluster[], start: number, face: Face): LevelledCluster[] {
  const first = clusters[start];
  if (!hasShapingRules(first.text)) return COMBINING_ACCENT.test(first.text) ? [first] : [];
  const belongs = ({ text, level }: LevelledCluster): boolean =>
    level === first.level &&
    hasShapingRules(text) &&
    LETTER.test(text) &&
    face.glyphOf(Array.from(text)[0]) !== undefined;
  let end = start;
  while (end < Math.min(clusters.length, start + LONGEST_WORD) && belongs(clusters[end])) end++;
  return clusters.slice(start, end);
}
