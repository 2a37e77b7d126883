import type { Cell } from '../shaping/cells.js';

/** Chinese may break after any character. */
const BREAKS_AFTER = /[\s\p{Pd}\p{Script=Han}\u3000-\u30ff\uff00-\uffef]/u;

/** Breaks a paragraph into lines of at most `width`, between words where it can. */
export function wrapped(cells: readonly Cell[], width: number): Cell[][] {
  const lines: Cell[][] = [];
  let start = 0;
  do {
    let end = start;
    let lastBreak = start;
    for (let pen = 0; end < cells.length; pen += cells[end++].glyph.advance) {
      const { glyph, text } = cells[end];
      if (end > start && glyph.width > 0 && pen + glyph.left + glyph.width > width) break;
      if (BREAKS_AFTER.test(text)) lastBreak = end + 1;
    }
    const next = end < cells.length && lastBreak > start ? lastBreak : end;
    for (end = next; end > start && cells[end - 1].glyph.width === 0;) end--;
    lines.push(cells.slice(start, end));
    start = next;
  } while (start < cells.length);
  return lines;
}
