/**
 * Spreads values over a width as bars, from edge to edge; a column in a gap is `-Infinity`. Where there are more
 * values than columns, each column takes the highest of its share, so that a narrow spike is not lost.
 */
export function barColumns(values: readonly number[], width: number, wantedGap?: number): number[] {
  const columns = new Array<number>(width).fill(-Infinity);
  const count = values.length;
  const roomForGap = Math.max(0, Math.floor((width - count) / Math.max(1, count - 1)));
  const gap = Math.min(wantedGap ?? (width >= 3 * count ? 1 : 0), roomForGap);
  const edge = (bar: number): number => Math.floor((bar * (width + gap)) / count);
  values.forEach((value, bar) => {
    const end = Math.max(edge(bar) + 1, edge(bar + 1) - gap);
    for (let x = edge(bar); x < end; x++) if (value > columns[x]) columns[x] = value;
  });
  return columns;
}

/** Stretches values over a width as a line, with the first and the last on the edges. */
export function lineColumns(values: readonly number[], width: number): number[] {
  return Array.from({ length: width }, (_, x) => {
    const position = (x * (values.length - 1)) / Math.max(1, width - 1);
    const [before, after] = [values[Math.floor(position)], values[Math.ceil(position)]];
    return before + (after - before) * (position % 1);
  });
}
