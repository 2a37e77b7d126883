import { type Color, Framebuffer, InputError, type Stage, toColor } from '../../src/index.js';

const USUAL_MARKS = { '#': 255, '+': 160, '-': 80 };
const PIXEL_BYTES = 16;

/** Pictures drawn as text, with a blank line between them. A dot or a space is transparent. */
export function parseAsciiArt(
  art: string,
  stage: Stage,
  palette: ReadonlyMap<string, Color> = new Map(),
): Framebuffer[] {
  const colors = new Map([
    ...Object.entries(USUAL_MARKS).map(([mark, grey]) => [mark, toColor(grey)] as const),
    ...palette,
  ]);
  const lines = art.split(/\r?\n/).map((line) => line.trimEnd());
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  if (indent === Infinity) throw new InputError('The art of a sprite is empty. Draw it with # and dots.');
  const drawings = lines
    .map((line) => line.slice(indent))
    .join('\n')
    .replace(/^\n+|\n+$/g, '')
    .split(/\n{2,}/)
    .map((drawing) => drawing.split('\n').map((row) => Array.from(row)));

  return drawings.map((rows) => {
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    if (width * rows.length > 2 ** 20)
      throw new InputError('The art of a sprite is over the limit of a million pixels.');
    if (stage.budget)
      stage.onStop(stage.budget.reserve('The art of a sprite', { bytes: width * rows.length * PIXEL_BYTES }));
    const picture = new Framebuffer(width, rows.length);
    rows.forEach((row, y) =>
      row.forEach((mark, x) => {
        const color = colors.get(mark);
        if (color) picture.paint(x, y, color);
        else if (mark !== '.' && mark !== ' ') {
          throw new InputError(
            `The art of a sprite has "${mark}", which has no colour. Add it to palette; for a file, use src.`,
          );
        }
      }),
    );
    return picture;
  });
}
