import type { Snapshot, SnapshotPixel } from '../../src/index.js';
import { type Rgb, lensColorOf, screenColorOf } from '../../src/render/led-color.js';

export interface Screen {
  readonly columns: number;
  readonly rows: number;
  /** Bits of colour, as `getColorDepth` gives them. */
  readonly depth: number;
}

const RESET = '\x1b[0m';

function escapeFor(layer: 38 | 48, [red, green, blue]: Rgb, depth: number): string {
  if (depth >= 24) return `\x1b[${layer};2;${red};${green};${blue}m`;
  return `\x1b[${layer};5;${paletteIndexOf([red, green, blue])}m`;
}

/** One of a terminal's 256 colours. */
function paletteIndexOf(color: Rgb): number {
  const brightest = Math.max(...color);
  // The cube's darkest step is already bright, so dark shades take the grey ramp.
  if (brightest < 75) return 232 + Math.max(0, Math.round((brightest - 8) / 10));
  const stepOf = (byte: number): number => (byte < 48 ? 0 : Math.max(1, Math.round((byte - 55) / 40)));
  // A weaker channel on the same step would change the hue, as from amber to olive.
  const isWeaker = (byte: number): boolean => byte < 0.85 * brightest;
  const isCrowded = color.some((byte) => isWeaker(byte) && stepOf(byte) === stepOf(brightest));
  const [red, green, blue] = color.map((byte) =>
    Math.min(5, stepOf(byte) + Number(isCrowded && !isWeaker(byte))),
  );
  return 16 + 36 * red + 6 * green + blue;
}

/** Lines that show a snapshot: round LEDs where they fit, and else half-blocks, cropped to the screen. */
export function drawMatrix(
  { width, height, color, pixels }: Snapshot,
  { columns, rows, depth }: Screen,
): string[] {
  const lensOf = (pixel: SnapshotPixel | undefined): Rgb =>
    pixel ? lensColorOf(screenColorOf(pixel, color)) : [0, 0, 0];
  const grid = (across: number, down: number, cell: (x: number, y: number) => string): string[] =>
    Array.from({ length: Math.min(down, rows) }, (_, y) =>
      Array.from({ length: across }, (_cell, x) => cell(x, y)).join(''),
    );

  if (depth === 1) {
    return grid(Math.min(width, columns >> 1), height, (x, y) => {
      const pixel = pixels[y * width + x];
      return pixel ? `${'·∙•●'[Math.ceil((Math.max(...screenColorOf(pixel, color)) / 255) * 3)]} ` : '  ';
    });
  }
  if (2 * width + 1 <= columns && height <= rows) {
    const board = escapeFor(48, [8, 8, 8], depth);
    return grid(width, height, (x, y) => {
      const pixel = pixels[y * width + x];
      return pixel ? `${escapeFor(38, lensOf(pixel), depth)}● ` : '  ';
    }).map((line) => `${board} ${line}${RESET}`);
  }
  return halfBlocks(width, height, (x, y) => lensOf(pixels[y * width + x]), { columns, rows, depth });
}

/** Lines that show a picture with two pixels in each character, cropped to the screen. */
export function halfBlocks(
  width: number,
  height: number,
  colorAt: (x: number, y: number) => Rgb,
  { columns, rows, depth }: Screen,
): string[] {
  const block = (x: number, row: number): string =>
    `${escapeFor(38, colorAt(x, 2 * row), depth)}${escapeFor(48, colorAt(x, 2 * row + 1), depth)}▀`;
  return Array.from(
    { length: Math.min(Math.ceil(height / 2), rows) },
    (_, row) =>
      Array.from({ length: Math.min(width, columns) }, (_block, x) => block(x, row)).join('') + RESET,
  );
}
