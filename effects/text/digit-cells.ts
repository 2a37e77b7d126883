import type { Digit, TextSpan } from '../../src/index.js';

/** What one digit shows. The numbers are the indexes of the spans that give each part its colour. */
export interface Cell {
  readonly character: string;
  readonly span: number;
  point?: number;
  colon?: number;
}

/** Splits text into one cell for each digit. A colon joins the character before it, and so does a point if it can. */
export function cellsOf(spans: readonly TextSpan[], digits: readonly Digit[]): Cell[] {
  const hasPoints = digits.some(({ point }) => point.length > 0);
  const cells: Cell[] = [];
  spans.forEach(({ text = '' }, span) => {
    for (const character of text.normalize().replace(/\s/g, ' ')) {
      const last = cells.at(-1);
      const isFree = last !== undefined && last.point === undefined && last.colon === undefined;
      if (character === ':' && isFree) last.colon = span;
      else if (character === ':') cells.push({ character: ' ', span, colon: span });
      else if (character !== '.' && character !== ',') cells.push({ character, span });
      // Without its point, 21.5 would read as 215.
      else if (!hasPoints) cells.push({ character: '_', span });
      else if (isFree) last.point = span;
      else cells.push({ character: ' ', span, point: span });
    }
  });
  return cells;
}

/**
 * The digit on which text that stands begins. It is the nearest to `align` at which the most points and colons of the
 * text meet those of the digits.
 */
export function startOf(
  cells: readonly Cell[],
  digits: readonly Digit[],
  align: 'left' | 'center' | 'right',
): number {
  const spare = digits.length - cells.length;
  if (spare < 0) return align === 'right' ? spare : 0;
  const wanted = { left: 0, center: Math.ceil(spare / 2), right: spare }[align];
  const misses = (start: number): number =>
    cells.filter(({ point, colon }, index) => {
      const digit = digits[start + index];
      return (
        (point !== undefined && digit.point.length === 0) || (colon !== undefined && digit.colon.length === 0)
      );
    }).length;
  const starts = Array.from({ length: spare + 1 }, (_, start) => start);
  return starts.sort((a, b) => misses(a) - misses(b) || Math.abs(a - wanted) - Math.abs(b - wanted))[0];
}
