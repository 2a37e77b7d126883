import { sum } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import type { Steps } from '../steps.js';
import {
  type Ground,
  borderOf,
  distanceTo,
  guessGround,
  isDark,
  isTransparent,
  isWhite,
  levelsOf,
} from './ground.js';
import { type Grid, isMadeOfCells } from './pixel-art.js';
import { InkCount } from './white-ground.js';

/** With this share of the border in one colour, the subject lies on a ground. A white or transparent one needs less. */
const [SURROUNDS, WHITE_SURROUNDS, BARS] = [0.75, 0.62, 0.5];
/** This share of the subject may be trimmed from each side, so that a speck in a corner does not keep the border. */
const SPECKS = 0.003;
/** A level this far from the ground is no noise. */
const CLEAR = 0.4;
/** Pixel art has no more colours than this. */
const MOST_ART_COLORS = 32;

/** Looks at the frames of a picture one by one, in more detail than the display has, and keeps what holds for all. */
export class Survey {
  /** Those of the grids that it was given whose cells have one colour each, in all frames so far. */
  grids: readonly Grid[];
  private guess: Ground | undefined;
  private frames = 0;
  private borderShares = 0;
  private readonly inks = new InkCount();
  private readonly colors = new Set<number>();
  /** For each pixel, the furthest that it has been from the ground. */
  private readonly marks: Float32Array;
  /** For each pixel, in how many frames it was not ground. */
  private readonly markedFrames: Uint16Array;

  constructor(
    readonly size: Size,
    grids: readonly Grid[],
  ) {
    this.grids = grids;
    this.marks = new Float32Array(size.width * size.height);
    this.markedFrames = new Uint16Array(this.marks.length);
  }

  *add(frame: Framebuffer): Steps {
    const picture = levelsOf(frame);
    yield;
    const { levels } = picture;
    const { marks, markedFrames, colors } = this;
    const ground = (this.guess ??= guessGround(picture));
    const border = borderOf(picture);
    const flat = border.filter((at) => distanceTo(ground.color, levels, at) <= ground.tolerance);
    this.frames++;
    this.borderShares += flat.length / border.length;
    this.grids = this.grids.filter((grid) => isMadeOfCells(picture, grid));
    if (isWhite(ground)) this.inks.add(picture, ground);
    yield;
    for (let pixel = 0, at = 0; pixel < marks.length; pixel++, at += 4) {
      if (colors.size <= MOST_ART_COLORS)
        colors.add(levels[at] + 3 * levels[at + 1] + 11 * levels[at + 2] + 37 * levels[at + 3]);
      const distance = distanceTo(ground.color, levels, at);
      if (distance <= ground.tolerance) continue;
      marks[pixel] = Math.max(marks[pixel], distance);
      markedFrames[pixel]++;
    }
  }

  get hasFewColors(): boolean {
    return this.colors.size <= MOST_ART_COLORS;
  }

  get isDrawing(): boolean {
    return this.inks.isDrawing;
  }

  /** The flat colour that surrounds the subject, if one does. */
  get ground(): Ground | undefined {
    const { guess } = this;
    if (!guess) return undefined;
    const least = isTransparent(guess) ? BARS : isWhite(guess) ? WHITE_SURROUNDS : SURROUNDS;
    return this.borderShare >= least ? guess : undefined;
  }

  /** Whether the subject stands clear of its ground, so that brightening it brings out no noise. */
  get isClear(): boolean {
    return this.guess?.isClean === true || this.marks.some((mark) => mark >= CLEAR);
  }

  /** Whether further frames could tell anything that these have not. */
  get isSettled(): boolean {
    return this.grids.length === 0 && this.borderShare < BARS && !this.hasFewColors;
  }

  /**
   * The part that is not flat border in any frame. `isExact` keeps every speck. `isSample` says that there are other
   * frames, so that only a border is trimmed against which the subject stays.
   */
  subject({ isExact = false, isSample = false }): Rect {
    const { size, guess, ground } = this;
    const hasBars = guess !== undefined && isDark(guess) && this.borderShare >= BARS;
    const spanAlong = (isAcross: boolean): [start: number, length: number] => {
      const length = isAcross ? size.width : size.height;
      const [marks, frames] = [new Float64Array(length), new Float64Array(length)];
      this.marks.forEach((mark, pixel) => {
        const line = isAcross ? pixel % size.width : Math.floor(pixel / size.width);
        marks[line] += mark;
        frames[line] = Math.max(frames[line], this.markedFrames[pixel]);
      });
      const spared = isExact ? 0 : SPECKS * sum(marks);
      let [before, after] = [emptyLines(marks, spared), emptyLines(marks.toReversed(), spared)];
      if (before >= length || (!ground && !hasBars)) return [0, length];
      const isSteady = (line: number, inwards: number): boolean =>
        Math.max(frames[line], frames[line + inwards] ?? 0) >= 0.75 * this.frames;
      if (isSample && !isSteady(before, 1)) before = 0;
      if (isSample && !isSteady(length - 1 - after, -1)) after = 0;
      // Without a ground all round, only bars on both sides are a border. One alone may be a night sky.
      if (!ground) before = after = Math.min(before, after);
      return [before, length - before - after];
    };
    const [[left, width], [top, height]] = [spanAlong(true), spanAlong(false)];
    return [left, top, width, height];
  }

  private get borderShare(): number {
    return this.borderShares / this.frames;
  }
}

/** How many lines from the start have no more than `spared` marks together. */
function emptyLines(marks: Float64Array, spared: number): number {
  let total = 0;
  for (let line = 0; line < marks.length; line++) {
    total += marks[line];
    if (total > spared) return line;
  }
  return marks.length;
}
