import { ImageProblem, type OpenedImage, cutOff } from './decoder.js';
import { openWithSharp } from './sharp.js';

const EXTENSION = 0x21;
const GRAPHIC_CONTROL = 0xf9;
const IMAGE = 0x2c;
const LEAVE_IN_PLACE = 1;

/** A frame of one transparent pixel, and the trailer. */
const TRANSPARENT_FRAME = Buffer.from('21f90401000000002c00000000010001008000000000000002024401003b', 'hex');

/**
 * A browser shows what no frame covers as transparent. sharp makes it black unless some frame has a transparent
 * colour, so such a frame is added at the end, and left unread.
 */
export function openGif(bytes: Buffer): Promise<OpenedImage> {
  const { frames, end, mayBeUncovered } = walkGif(bytes);
  if (!mayBeUncovered) return openWithSharp(bytes, frames);
  return openWithSharp(Buffer.concat([bytes.subarray(0, end), TRANSPARENT_FRAME]), frames);
}

/** Decoders show what there is of a cut-off animation without a word, so its outline is checked here. */
function walkGif(bytes: Buffer): { frames: number; end: number; mayBeUncovered: boolean } {
  const paletteSize = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  const wholeScreen = Buffer.concat([Buffer.alloc(4), bytes.subarray(6, 10)]);
  let at = 13 + paletteSize(bytes[10]);
  let frames = 0;
  let mayBeUncovered = false;
  while (bytes[at] === EXTENSION || bytes[at] === IMAGE) {
    if (bytes[at] === IMAGE) {
      if (frames++ === 0) mayBeUncovered ||= !wholeScreen.equals(bytes.subarray(at + 1, at + 9));
      at += 11 + paletteSize(bytes[at + 9]);
    } else {
      mayBeUncovered ||= bytes[at + 1] === GRAPHIC_CONTROL && ((bytes[at + 3] >> 2) & 7) > LEAVE_IN_PLACE;
      at += 2;
    }
    while (at < bytes.length && bytes[at] !== 0) at += 1 + bytes[at];
    at++;
  }
  // The trailer should be here. Some encoders leave it out, but none ends on a block that is no image.
  if (at > bytes.length || (at === bytes.length && frames === 0)) throw cutOff('GIF');
  if (frames === 0) throw new ImageProblem('the GIF has no picture in it. Export it again.');
  return { frames, end: at, mayBeUncovered };
}
