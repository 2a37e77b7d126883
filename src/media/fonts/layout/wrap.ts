import type { Cell } from '../shaping/cells.js';
import type { Cluster } from '../shaping/clusters.js';
import { breakFinder } from './line-breaks.js';

/** Breaks the cells of a paragraph into lines of at most `width`, between words where it can. */
export function wrapped(cells: readonly Cell[], paragraph: readonly Cluster[], width: number): Cell[][] {
  const mayBreak = breakFinder(paragraph);
  const lines: Cell[][] = [];
  let start = 0;
  do {
    let end = start;
    for (let pen = 0; end < cells.length; pen += cells[end++].glyph.advance) {
      const { glyph } = cells[end];
      if (end > start && glyph.width > 0 && pen + glyph.left + glyph.width > width) break;
    }
    let lastBreak = end;
    if (end < cells.length) {
      while (lastBreak > start && !mayBreak(cells[lastBreak - 1], cells[lastBreak])) lastBreak--;
    }
    // What is wider than a line is broken anywhere, since it would else be cut off.
    const next = lastBreak > start ? lastBreak : end;
    for (end = next; end > start && cells[end - 1].glyph.width === 0;) end--;
    lines.push(cells.slice(start, end));
    start = next;
  } while (start < cells.length);
  return lines;
}
