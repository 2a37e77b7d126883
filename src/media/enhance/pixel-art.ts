import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import type { Steps } from '../steps.js';
import { type LevelPicture, distanceTo } from './ground.js';

/** Levels this near each other are one colour, as after JPEG compression. */
const SAME = 0.03;

/** A way to divide a picture into cells. */
export interface Grid extends Size {
  /** Whether pixels that lie across two cells are left out, as where the picture has been resampled. */
  readonly isBlurred?: boolean;
}

/** Whether each cell of a grid over the picture has one colour. */
export function isMadeOfCells({ width, height, levels }: LevelPicture, grid: Grid): boolean {
  const [roundStart, roundEnd] = grid.isBlurred ? [Math.ceil, Math.floor] : [Math.floor, Math.ceil];
  const spanOf = (cell: number, cells: number, pixels: number): [from: number, to: number] => [
    roundStart((cell * pixels) / cells),
    roundEnd(((cell + 1) * pixels) / cells),
  ];
  for (let row = 0; row < grid.height; row++) {
    const [top, bottom] = spanOf(row, grid.height, height);
    for (let column = 0; column < grid.width; column++) {
      const [left, right] = spanOf(column, grid.width, width);
      const first = 4 * (top * width + left);
      for (let y = top; y < bottom; y++)
        for (let x = left; x < right; x++)
          if (distanceTo(levels, levels, 4 * (y * width + x), first) > SAME) return false;
    }
  }
  return true;
}

/** Shrinks frames by leaving out the rows and columns that are most like their neighbours, the same ones in all. */
export function* thinned(frames: readonly Framebuffer[], { width, height }: Size): Steps<Framebuffer[]> {
  const [first] = frames;
  const rows = yield* linesToKeep(
    frames,
    height,
    first.height,
    first.width,
    (line, along) => line * first.width + along,
  );
  const columns = yield* linesToKeep(
    frames,
    width,
    first.width,
    first.height,
    (line, along) => along * first.width + line,
  );
  const results: Framebuffer[] = [];
  for (const frame of frames) {
    const result = new Framebuffer(width, height);
    rows.forEach((row, y) => columns.forEach((column, x) => result.paint(x, y, frame.get(column, row))));
    results.push(result);
    yield;
  }
  return results;
}

function* linesToKeep(
  frames: readonly Framebuffer[],
  count: number,
  lines: number,
  length: number,
  pixelAt: (line: number, along: number) => number,
): Steps<number[]> {
  // How much each line differs from the one before it. There is none before the first, or after the last.
  const steps = new Array<number>(lines + 1).fill(0);
  for (const { data } of count < lines ? frames : []) {
    for (let line = 1; line < lines; line++)
      for (let along = 0; along < length; along++)
        steps[line] += Math.sqrt(
          distanceTo(data, data, 4 * pixelAt(line, along), 4 * pixelAt(line - 1, along)),
        );
    yield;
  }
  steps[0] = steps[lines] = Infinity;
  const kept = Array.from({ length: lines }, (_, line) => line);
  while (kept.length > count) {
    // A line next to one that has gone costs a little more, which spreads the loss and keeps the proportions.
    const lossOf = (at: number): number =>
      Math.min(steps[at], steps[at + 1]) +
      ((kept[at + 1] ?? lines) - (kept[at - 1] ?? -1) - 2) * 0.5 * frames.length;
    const losses = kept.map((_, at) => lossOf(at));
    const at = losses.lastIndexOf(Math.min(...losses));
    kept.splice(at, 1);
    steps.splice(at, 2, steps[at] + steps[at + 1]);
  }
  return kept;
}
