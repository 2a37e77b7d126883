import type { mat2d } from 'gl-matrix';
import { lazyLibrary } from '../base/require.js';
import { Framebuffer, over } from './framebuffer.js';
import type { Point, Rect, Size } from './geometry.js';

const matrices = lazyLibrary<typeof mat2d>('gl-matrix/mat2d');

export const SAMPLINGS = ['crisp', 'smooth'] as const;

/** `crisp` takes the nearest pixel; `smooth` shares light between neighbours, for sub-pixel motion. */
export type Sampling = (typeof SAMPLINGS)[number];

/** Where and how `drawPosed` puts a picture. */
export interface Pose {
  /** Where the top left corner is before scaling and rotation. */
  readonly position: Point;
  readonly scale: Point;
  /** Degrees, clockwise. */
  readonly rotation: number;
  /** The point that scaling and rotation leave in place, as fractions of the picture's size. */
  readonly anchor: Point;
  readonly sampling: Sampling;
  /** What leaves the frame at one side comes in at the other, unless the picture itself is wider than the frame. */
  readonly ring?: boolean;
}

/** Settles pixel centres that fall exactly on an edge the same way, whatever rounding did to them. */
const TIE_BREAK = 1e-7;

/** Paints a picture moved, scaled and rotated. */
export function drawPosed(frame: Framebuffer, picture: Framebuffer, pose: Pose): void {
  if (goesRound(frame, picture, pose)) return drawRound(frame, picture, pose);
  const toFrame = matrixOf(picture, pose);
  const [left, top, width, height] = footprint(frame, picture, pose, toFrame);
  const toPicture = matrices().invert(identity(), toFrame);
  if (!toPicture) return;
  const isCrisp = pose.sampling === 'crisp';
  const stepU = toPicture[0];
  const stepV = toPicture[1];
  for (let y = top; y < top + height; y++) {
    const u = stepU * (left + 0.5) + toPicture[2] * (y + 0.5) + toPicture[4] - TIE_BREAK;
    const v = stepV * (left + 0.5) + toPicture[3] * (y + 0.5) + toPicture[5] - TIE_BREAK;
    const at = (y * frame.width + left) * 4;
    if (isCrisp) paintNearest(frame.data, at, width, picture, u, v, stepU, stepV);
    else
      for (let x = 0; x < width; x++)
        paintBilinear(frame.data, at + 4 * x, picture, u + x * stepU - 0.5, v + x * stepV - 0.5);
  }
}

function goesRound(frame: Size, picture: Size, { ring }: Pose): boolean {
  return ring === true && picture.width <= frame.width;
}

/**
 * Paints on a flat strip, and winds that round the frame. Its turns are added up, so that two smooth edges that meet
 * leave no seam. Of a picture that is scaled beyond the frame's width, one turn shows.
 */
function drawRound(frame: Framebuffer, picture: Framebuffer, pose: Pose): void {
  const { width, height } = frame;
  const [x, y] = pose.position;
  const [centre, half] = extentOf(matrixOf(picture, pose), 0, picture, 0);
  const fits = 2 * half <= width + TIE_BREAK;
  const strip = new Framebuffer(fits ? 3 * width : width, height);
  const left = Math.round((fits ? centre : x + picture.width / 2) - strip.width / 2);
  drawPosed(strip, picture, { ...pose, position: [x - left, y], ring: false });
  const wound = new Framebuffer(width, height);
  const first = ((left % width) + width) % width;
  for (let row = 0, from = 0; row < height; row++) {
    for (let column = 0; column < strip.width; column++, from += 4) {
      const to = 4 * (row * width + ((first + column) % width));
      for (let channel = 0; channel < 4; channel++) wound.data[to + channel] += strip.data[from + channel];
    }
  }
  frame.draw(wound, 0, 0);
}

/** A plain array, as gl-matrix's default Float32Array would round a quarter turn off the pixel grid. */
function identity(): mat2d {
  return [1, 0, 0, 1, 0, 0];
}

/** From the picture's pixels to the frame's. */
function matrixOf(picture: Size, { position, scale, rotation, anchor }: Pose): mat2d {
  const pivotX = anchor[0] * picture.width;
  const pivotY = anchor[1] * picture.height;
  const { fromTranslation, rotate, scale: stretch, translate } = matrices();
  const matrix = fromTranslation(identity(), [position[0] + pivotX, position[1] + pivotY]);
  rotate(matrix, matrix, (rotation * Math.PI) / 180);
  stretch(matrix, matrix, scale);
  return translate(matrix, matrix, [-pivotX, -pivotY]);
}

/** The pixels of the frame that a posed picture can touch. */
export function footprint(frame: Size, picture: Size, pose: Pose, toFrame = matrixOf(picture, pose)): Rect {
  const fringe = pose.sampling === 'smooth' ? 0.5 : 0;
  const isAcrossSeam =
    goesRound(frame, picture, pose) && sticksOut(extentOf(toFrame, 0, picture, fringe), frame.width);
  const [left, right] = isAcrossSeam ? [0, frame.width] : reach(toFrame, 0, picture, fringe, frame.width);
  const [top, bottom] = reach(toFrame, 1, picture, fringe, frame.height);
  return [left, top, Math.max(0, right - left), Math.max(0, bottom - top)];
}

function sticksOut([centre, half]: Point, limit: number): boolean {
  return centre < half || centre + half > limit;
}

function reach(toFrame: mat2d, axis: 0 | 1, picture: Size, fringe: number, limit: number): Point {
  const [centre, half] = extentOf(toFrame, axis, picture, fringe);
  return [Math.max(0, Math.floor(centre - half)), Math.min(limit, Math.ceil(centre + half))];
}

/** The centre of a posed picture along an axis, and half of its length. */
function extentOf(toFrame: mat2d, axis: 0 | 1, { width, height }: Size, fringe: number): Point {
  const alongX = toFrame[axis];
  const alongY = toFrame[axis + 2];
  const centre = (alongX * width + alongY * height) / 2 + toFrame[axis + 4];
  const half = Math.abs(alongX) * (width / 2 + fringe) + Math.abs(alongY) * (height / 2 + fringe);
  return [centre, half];
}

/** Paints `length` pixels of a row, from the picture's at `u`, `v` on. */
function paintNearest(
  target: Float32Array,
  at: number,
  length: number,
  { width, height, data }: Framebuffer,
  u: number,
  v: number,
  stepU: number,
  stepV: number,
): void {
  const end = at + 4 * length;
  // A row crosses the picture once.
  for (; at < end && (u < 0 || v < 0 || u >= width || v >= height); at += 4) {
    u += stepU;
    v += stepV;
  }
  for (; at < end && u >= 0 && v >= 0 && u < width && v < height; at += 4, u += stepU, v += stepV) {
    const from = ((v | 0) * width + (u | 0)) * 4;
    if (data[from + 3] !== 0) over(target, at, data[from], data[from + 1], data[from + 2], data[from + 3]);
  }
}

function paintBilinear(target: Float32Array, at: number, picture: Framebuffer, u: number, v: number): void {
  const { width, height, data } = picture;
  const left = Math.floor(u);
  const top = Math.floor(v);
  let r = 0;
  let g = 0;
  let b = 0;
  let a = 0;
  for (let y = Math.max(0, top); y <= top + 1 && y < height; y++) {
    for (let x = Math.max(0, left); x <= left + 1 && x < width; x++) {
      const weight = (1 - Math.abs(u - x)) * (1 - Math.abs(v - y));
      const from = (y * width + x) * 4;
      r += data[from] * weight;
      g += data[from + 1] * weight;
      b += data[from + 2] * weight;
      a += data[from + 3] * weight;
    }
  }
  if (a > 0) over(target, at, r, g, b, a);
}
