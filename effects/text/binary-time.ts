import type { Color, Framebuffer, Size } from '../../src/index.js';

/** Rows of ones, zeros and blanks. */
type Bits = readonly string[];
type Layout = (hours: number, minutes: number) => Bits;

/** Zeros are faint, so that the places can be counted. */
const LIGHT: Readonly<Record<string, number | undefined>> = { '1': 1, '0': 0.03 };

const inOneRow: Layout = (hours, minutes) => [`${binary(hours, 5)} ${binary(minutes, 6)}`];
const inTwoRows: Layout = (hours, minutes) => [` ${binary(hours, 5)}`, binary(minutes, 6)];
/** Binary-coded decimal: a column for each digit, with its lowest bit at the bottom. */
const byDigit: Layout = (hours, minutes) =>
  transposed(
    [hours / 10, hours % 10, minutes / 10, minutes % 10].map((digit) => binary(Math.floor(digit), 4)),
  );
const upright =
  (layout: Layout): Layout =>
  (hours, minutes) =>
    transposed(layout(hours, minutes));

const LAYOUTS = [inOneRow, inTwoRows, byDigit, upright(inOneRow), upright(inTwoRows)];

export function fitsBinaryTime(size: Size): boolean {
  return layoutFor(size) !== undefined;
}

/** In the first layout that fits the top left `size` of the frame, or else in one row that is cut off. */
export function drawBinaryTime(
  frame: Framebuffer,
  hours: number,
  minutes: number,
  color: Color,
  size: Size,
): void {
  const bits = (layoutFor(size) ?? inOneRow)(hours, minutes);
  // A single row is stretched to the height.
  const rows = bits.length === 1 ? Array.from({ length: frame.height }, () => bits[0]) : bits;
  const left = Math.max(0, (size.width - rows[0].length) >> 1);
  const top = Math.max(0, (size.height - rows.length) >> 1);
  rows.forEach((row, y) =>
    Array.from(row).forEach((bit, x) => frame.paint(left + x, top + y, color, LIGHT[bit] ?? 0)),
  );
}

function layoutFor({ width, height }: Size): Layout | undefined {
  return LAYOUTS.find((layout) => {
    const bits = layout(0, 0);
    return bits.length <= height && bits[0].length <= width;
  });
}

function binary(value: number, places: number): string {
  return value.toString(2).padStart(places, '0');
}

function transposed(bits: Bits): Bits {
  return Array.from(bits[0], (_, x) => bits.map((row) => row[x]).join(''));
}
