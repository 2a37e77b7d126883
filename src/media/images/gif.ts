import type { OpenedImage } from './decoder.js';
import { ImageProblem, cutOff } from './problem.js';
import { openWithSharp } from './sharp.js';

const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const IMAGE = 0x2c;
const CLEAR = 2;
const HAS_TRANSPARENT_COLOR = 1;
const LAST_COLOR = 255;

/** A frame of one transparent pixel, and the trailer. */
const TRANSPARENT_FRAME = Buffer.from('21f90401000000002c00000000010001008000000000000002024401003b', 'hex');

interface Outline {
  readonly frames: number;
  /** Where the trailer belongs. */
  readonly end: number;
  readonly mayBeUncovered: boolean;
  /** The control blocks of frames that are cleared away, and could have a transparent colour but do not. */
  readonly opaqueClears: readonly number[];
}

/**
 * A browser shows what no frame covers as transparent. sharp makes it opaque unless a frame has a transparent
 * colour. So frames that are cleared away get an unused one, and one more frame is added and left unread.
 */
export function openGif(bytes: Buffer): Promise<OpenedImage> {
  const { frames, end, mayBeUncovered, opaqueClears } = walkGif(bytes);
  if (!mayBeUncovered) return openWithSharp(bytes, frames);
  const mended = Buffer.concat([bytes.subarray(0, end), TRANSPARENT_FRAME]);
  for (const control of opaqueClears) {
    mended[control + 3] |= HAS_TRANSPARENT_COLOR;
    mended[control + 6] = LAST_COLOR;
  }
  return openWithSharp(mended, frames);
}

/** Decoders show what there is of a cut-off animation without a word, so its outline is checked here. */
function walkGif(bytes: Buffer): Outline {
  const colorsOf = (flags: number): number => (flags & 0x80 ? 2 << (flags & 7) : 0);
  const wholeScreen = Buffer.concat([Buffer.alloc(4), bytes.subarray(6, 10)]);
  const opaqueClears: number[] = [];
  let at = 13 + 3 * colorsOf(bytes[10]);
  let frames = 0;
  let mayBeUncovered = false;
  let opaqueClear: number | undefined;

  while (bytes[at] === EXTENSION || bytes[at] === IMAGE) {
    if (bytes[at] === IMAGE) {
      if (frames++ === 0) mayBeUncovered ||= !wholeScreen.equals(bytes.subarray(at + 1, at + 9));
      const ownColors = colorsOf(bytes[at + 9]);
      if (opaqueClear && (ownColors || colorsOf(bytes[10])) <= LAST_COLOR) opaqueClears.push(opaqueClear);
      opaqueClear = undefined;
      at += 11 + 3 * ownColors;
    } else {
      const disposal = bytes[at + 1] === GRAPHIC_CONTROL ? (bytes[at + 3] >> 2) & 7 : 0;
      mayBeUncovered ||= disposal >= CLEAR;
      if (disposal === CLEAR && !(bytes[at + 3] & HAS_TRANSPARENT_COLOR)) opaqueClear = at;
      at += 2;
    }
    while (at < bytes.length && bytes[at] !== 0) at += 1 + bytes[at];
    at++;
  }

  // The trailer should be here. Some encoders leave it out, but none ends on a block that is no image.
  if (at > bytes.length || (at === bytes.length && frames === 0)) throw cutOff('GIF');
  if (frames === 0) throw new ImageProblem('the GIF has no picture in it. Export it again.');
  return { frames, end: at, mayBeUncovered, opaqueClears };
}
