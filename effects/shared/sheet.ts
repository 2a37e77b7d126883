import { type Framebuffer, InputError, type Point, type Rect } from '../../src/index.js';

/** The widest spacing and margin that an error tries, to suggest them. */
const MOST_GUESSED = 4;

export interface Grid {
  readonly frameSize: Point;
  readonly spacing: number;
  readonly margin: number;
}

/** Frames that are cut out only when asked for, since a sprite may show a few tiles of thousands. */
export interface Sheet {
  readonly length: number;
  areaAt(index: number): Rect;
}

export function sheetOf(picture: Framebuffer, grid: Grid): Sheet {
  const { frameSize, spacing, margin } = grid;
  const [width, height] = frameSize;
  const [columns, rows] = shapeOf(picture, grid);
  if (columns * rows === 0) {
    throw new InputError(
      `A sheet of ${picture.width}x${picture.height} does not divide into frames of ${width}x${height}. ` +
        adviceFor(picture, frameSize),
    );
  }
  return {
    length: columns * rows,
    areaAt(index) {
      const [column, row] = [index % columns, Math.floor(index / columns)];
      return [margin + column * (width + spacing), margin + row * (height + spacing), width, height];
    },
  };
}

function shapeOf({ width, height }: Framebuffer, grid: Grid): Point {
  return [framesAlong(width, grid.frameSize[0], grid), framesAlong(height, grid.frameSize[1], grid)];
}

/** 0 if they do not come out even. After the last frame, tools leave the margin, the spacing, both or nothing. */
function framesAlong(length: number, side: number, { spacing, margin }: Grid): number {
  const counts = [margin, margin + spacing, spacing, 0].map(
    (rest) => (length - margin - rest + spacing) / (side + spacing),
  );
  return counts.find((count) => count >= 1 && Number.isInteger(count)) ?? 0;
}

function adviceFor(picture: Framebuffer, frameSize: Point): string {
  for (let margin = 0; margin <= MOST_GUESSED; margin++) {
    for (let spacing = 0; spacing <= MOST_GUESSED; spacing++) {
      const [columns, rows] = shapeOf(picture, { frameSize, spacing, margin });
      if (columns * rows > 1)
        return `Check frameSize, or try a spacing of ${spacing} and a margin of ${margin}.`;
    }
  }
  return 'Check frameSize, spacing and margin.';
}
