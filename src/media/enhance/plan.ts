import { clamp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import { lightOf } from '../../graphics/srgb.js';
import { type Framing, type Original, type Placement, frameImage, isPixelArt } from '../images/fit.js';
import { resampleLight } from '../images/resample.js';
import type { Steps } from '../steps.js';
import { isDark, isWhite, levelsOf } from './ground.js';
import { Survey } from './survey.js';
import { keyOut, lightInk } from './white-ground.js';

/** A picture, and where it has to go. */
export interface Task extends Placement {
  readonly original: Original;
  /** `color` says whether its LEDs are RGB. */
  readonly box: Size & { readonly color?: boolean | undefined };
  readonly trims: boolean;
}

/** What is done with every frame of a picture. */
export interface Plan {
  /** What to decode. */
  readonly framing: Framing;
  /** The size on the display. */
  readonly size: Size;
  /** `exact` leaves the frames as they are, and `thin` leaves out lines. `enhance` shrinks, stretches and sharpens. */
  readonly way: 'exact' | 'thin' | 'enhance';
  readonly hasDarkGround?: boolean;
  /** Turns a white ground dark, in place, before the frame is shrunk. */
  readonly darken?: ((frame: Framebuffer) => void) | undefined;
}

/** A subject on a ground is decoded with about this many pixels along its longer side, and then shrunk. */
const DETAIL_SIDE = 64;
/** Pixel art that keeps this share of its lines is thinned. Below that, averaging reads better. */
const SLIGHT_SHRINK = 0.75;
/** A cell needs this many pixels of the survey each way, for its colour to be judged. */
const LEAST_CELL = 4;

export function plainFraming({ original, box, ...placement }: Task): Framing {
  return frameImage(original, box, placement);
}

export function isShrunk({ width, height, crop }: Framing): boolean {
  return crop[2] > width + 1e-9 || crop[3] > height + 1e-9;
}

/** The same area in more detail: about `side` pixels along the longer side, or the picture's own if that has fewer. */
export function inDetail(framing: Framing, side: number, { scalable }: Original): Framing {
  const { width, height, crop } = framing;
  const detail = Math.max(2, Math.round(side / Math.max(width, height)));
  const isOwn = !scalable && crop[2] <= width * detail && crop[3] <= height * detail;
  if (!isOwn) return { ...framing, width: width * detail, height: height * detail, detail };
  return {
    ...framing,
    width: Math.max(1, Math.round(crop[2])),
    height: Math.max(1, Math.round(crop[3])),
    isNearest: true,
  };
}

/** A survey of frames that are decoded as `surveyed` says. */
export function surveyFor(task: Task, surveyed: Framing): Survey {
  const plain = plainFraming(task);
  const canJudge = ({ width, height }: Size): boolean =>
    (surveyed.width % width === 0 && surveyed.height % height === 0) || surveyed.width >= LEAST_CELL * width;
  const artGrids = task.fit === 'auto' ? artGridsOf(plain.crop, task.box).filter(canJudge) : [];
  return new Survey(surveyed, [plain, ...artGrids.map((grid) => ({ ...grid, isBlurred: true }))]);
}

/** The sizes that fit the box, and of which an area could be an enlargement by a whole multiple. The coarsest is first. */
function artGridsOf([, , width, height]: Rect, box: Size): Size[] {
  const grids: Size[] = [];
  for (let columns = 2; columns <= box.width; columns++) {
    const rows = (height * columns) / width;
    if (width % columns === 0 && Number.isInteger(rows) && rows <= box.height)
      grids.push({ width: columns, height: rows });
  }
  return grids;
}

/** `isSample` says that the survey has seen only some of the frames. */
export function planFor(task: Task, survey: Survey, isSample = false): Plan {
  const { original, box, fit, invert } = task;
  const plain = plainFraming(task);
  const exactly = (framing: Framing): Plan => ({ framing, size: framing, way: 'exact' });
  const grid = survey.grids.at(0);
  if (grid) {
    const { width, height } = frameImage(grid, box, { fit: 'crisp' });
    return exactly(grid.isBlurred && !isSample ? { ...plain, width, height, isNearest: true } : plain);
  }

  const isOwnSize =
    survey.size.width === Math.round(plain.crop[2]) && survey.size.height === Math.round(plain.crop[3]);
  const isArt = !isSample && isOwnSize && isPixelArt(original) && survey.hasFewColors;
  if (isArt && fit !== 'auto') return exactly(plain);
  const subject = task.trims
    ? areaIn(plain.crop, survey.subject({ isExact: isOwnSize, isSample }), survey.size)
    : plain.crop;
  const { ground } = survey;
  if (isArt) {
    const [, , width, height] = subject;
    const scale = Math.min(box.width / width, box.height / height);
    if (scale >= 1) return exactly(frameImage(original, box, { fit: 'auto', crop: subject, invert }));
    if (scale >= SLIGHT_SHRINK) {
      // For the sake of one line, the other side loses nothing.
      const losesOne = width <= box.width + 1 && height <= box.height + 1;
      const size = frameImage({ width, height }, box, { fit: losesOne ? 'crisp' : 'contain' });
      return { framing: { width, height, crop: subject, invert }, size, way: 'thin' };
    }
  }

  // A negative was asked for, so its ground stays as it comes out.
  const turnsDark = ground !== undefined && isWhite(ground) && !invert;
  const hasDarkGround = ground !== undefined && (turnsDark || (isDark(ground) && survey.isClear));
  const fillsBox = ground !== undefined && !isDark(ground) && !turnsDark;
  const crop = fillsBox ? grownToShape(subject, box, plain.crop) : subject;
  const size = task.trims ? frameImage(original, box, { fit: 'contain', crop, invert }) : plain;
  if (!hasDarkGround) return { framing: size, size, way: 'enhance' };
  const inColor = box.color ?? true;
  const darken = (frame: Framebuffer): void =>
    survey.isDrawing ? lightInk(frame, ground, inColor) : keyOut(frame, ground);
  const framing = inDetail(size, DETAIL_SIDE, original);
  return { framing, size, way: 'enhance', hasDarkGround, darken: turnsDark ? darken : undefined };
}

/**
 * Takes a frame as it is decoded for a plan to its size on the display. It may change that frame. A subject on a dark
 * ground is averaged in sRGB levels: the mean light would make its shapes swell, and close their gaps and eyes.
 */
export function* shrink(
  frame: Framebuffer,
  { hasDarkGround, darken, size }: Plan,
  area?: Rect,
): Steps<Framebuffer> {
  if (!hasDarkGround && !area) return frame;
  const framing = { width: size.width, height: size.height, crop: area ?? [0, 0, frame.width, frame.height] };
  if (!hasDarkGround) return yield* resampleLight(frame, framing);
  darken?.(frame);
  frame.data.set(levelsOf(frame).levels);
  const picture = yield* resampleLight(frame, framing);
  picture.data.set(picture.data.map(lightOf));
  return picture;
}

/** The part of a survey's frame that a plan shows. */
export function areaOf({ crop: [left, top, width, height] }: Framing, surveyed: Framing): Rect {
  const [x, y, wholeWidth, wholeHeight] = surveyed.crop;
  const [across, down] = [surveyed.width / wholeWidth, surveyed.height / wholeHeight];
  return [(left - x) * across, (top - y) * down, width * across, height * down];
}

/** A part of the survey's picture, in the pixels of the original. */
function areaIn([left, top, width, height]: Rect, part: Rect, surveyed: Size): Rect {
  const [across, down] = [width / surveyed.width, height / surveyed.height];
  return [left + part[0] * across, top + part[1] * down, part[2] * across, part[3] * down];
}

/** A lit ground is kept as far as the box has room, or the subject would stand between dark bars. */
function grownToShape([left, top, width, height]: Rect, box: Size, whole: Rect): Rect {
  const scale = Math.max(width / box.width, height / box.height);
  const [wide, high] = [Math.min(whole[2], box.width * scale), Math.min(whole[3], box.height * scale)];
  return [
    clamp(left - (wide - width) / 2, whole[0], whole[0] + whole[2] - wide),
    clamp(top - (high - height) / 2, whole[1], whole[1] + whole[3] - high),
    wide,
    high,
  ];
}
