import { ImageProblem } from './decoder.js';

/** Chosen so that a load fits a board with 512 MB. docs/images.md has what each costs. */
export const IMAGE_LIMITS = {
  megabytes: 256,
  /** Its parser copies every frame out of the file. */
  apngMegabytes: 100,
  frames: 20_000,
  side: 65_535,
  pixels: 4_000_000_000,
  /** At 16 bytes each. */
  keptPixels: 8_400_000,
  svgMegabytes: 3,
  svgElements: 20_000,
};

/** The most pixels in a frame, by how much of it its decoder holds at once. */
export const FRAME_PIXELS = {
  /** A few rows. */
  streamed: 120_000_000,
  /** The frame. */
  whole: 25_000_000,
  /** Several copies of the frame. */
  copied: 13_000_000,
};

export function overLimit(what: string, limit: number, unit: string, fix: string): ImageProblem {
  return new ImageProblem(`${what} is over the limit of ${limit.toLocaleString('en')} ${unit}. ${fix}`);
}
