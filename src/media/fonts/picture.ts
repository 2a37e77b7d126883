/** Rows of marks, in which `.` is blank. */
export type Picture = readonly string[];

export function hasInk(row: string): boolean {
  return /[^.]/.test(row);
}

export function transposed(picture: Picture): Picture {
  return Array.from(picture[0] ?? '', (_, x) => picture.map((row) => row[x]).join(''));
}

/** A picture without its blank border. */
export function cropped(picture: Picture): Picture {
  const trim = (rows: Picture): Picture => rows.slice(rows.findIndex(hasInk), rows.findLastIndex(hasInk) + 1);
  return transposed(trim(transposed(trim(picture))));
}

/** How many places have ink in one row and not in the other. */
export function differenceOf(a: string, b: string): number {
  return Array.from(a).filter((mark, x) => (mark === '.') !== (b[x] === '.')).length;
}

/** Pictures one below the other, centred. */
export function stacked(...pictures: Picture[]): Picture {
  const rows = pictures.flat();
  const width = Math.max(...rows.map(({ length }) => length));
  return rows.map((row) => row.padStart((width + row.length) >> 1, '.').padEnd(width, '.'));
}

/** A picture cut down to `height` by leaving out the inner rows that are most like a neighbour. It stays crisp. */
export function squeezed(picture: Picture, height: number): Picture {
  const rows = [...picture];
  while (rows.length > Math.max(2, height)) {
    const losses = rows.slice(1, -1).map((row, above) => {
      const [up, down] = [differenceOf(row, rows[above]), differenceOf(row, rows[above + 2])];
      // Of two rows that are missed as little, the one nearer the middle goes.
      return Math.min(up, down) + Math.abs(above + 1 - (rows.length - 1) / 2) / rows.length;
    });
    rows.splice(1 + losses.indexOf(Math.min(...losses)), 1);
  }
  return rows.slice(0, Math.max(1, height));
}
