import { moved } from '../glyph.js';
import type { Cell } from '../shaping/cells.js';
import type { Cluster } from '../shaping/clusters.js';
import { breakFinder } from './line-breaks.js';

/** East Asian punctuation, which has blank columns to give up. */
const WIDE_PUNCTUATION = /^(?=\p{P})[\u3000-\u30ff\uff00-\uffef]/u;

/** Breaks the cells of a paragraph into lines of at most `width`, between words where it can. */
export function wrapped(cells: readonly Cell[], paragraph: readonly Cluster[], width: number): Cell[][] {
  const mayBreak = breakFinder(paragraph);
  const lines: Cell[][] = [];
  let start = 0;
  do {
    let [end, pen] = [start, 0];
    for (; end < cells.length; pen += cells[end++].glyph.advance) {
      const { glyph } = cells[end];
      if (end > start && glyph.width > 0 && pen + glyph.left + glyph.width > width) break;
    }
    let lastBreak = end;
    if (end < cells.length) {
      while (lastBreak > start && !mayBreak(cells[lastBreak - 1], cells[lastBreak])) lastBreak--;
    }
    // What is wider than a line is broken anywhere, since it would else be cut off.
    const line = cells.slice(start, lastBreak > start ? lastBreak : end);
    const mark =
      lastBreak === start && end < cells.length && tuckedIn(cells[end], cells[end - 1], width - pen);
    if (mark) line.push(mark);
    start += line.length;
    while (mark && cells.at(start)?.glyph.width === 0) start++;
    while (line.at(-1)?.glyph.width === 0) line.pop();
    lines.push(line);
  } while (start < cells.length);
  return lines;
}

/** A punctuation mark moved back to end `room` columns after its pen, if it then stays off the character before it. */
function tuckedIn(mark: Cell, { glyph: before }: Cell, room: number): Cell | undefined {
  const left = Math.floor(room) - mark.glyph.width;
  const fits = before.advance + left >= before.left + before.width;
  return fits && WIDE_PUNCTUATION.test(mark.text)
    ? { ...mark, glyph: moved(mark.glyph, left - mark.glyph.left, 0) }
    : undefined;
}
