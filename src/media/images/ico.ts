import type { Size } from '../../graphics/geometry.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem, cutOff } from './problem.js';
import { FRAME_PIXELS, overLimit } from './limits.js';
import { resampler } from './resample.js';
import { openWithSharp } from './sharp.js';

const HEADER_BYTES = 6;
const ENTRY_BYTES = 16;
/** A bitmap of 256x256, the largest that the format has, takes a quarter of this. */
const MOST_BITMAP_MEGABYTES = 1;

interface Entry extends Size {
  readonly depth: number;
  readonly record: Buffer;
}

/** An icon or a cursor. A box of 256 or 512 bytes starts a video with the same four. */
export function isIco(bytes: Buffer): boolean {
  const head = bytes.toString('latin1', 0, 8);
  return ['\0\0\x01\0', '\0\0\x02\0'].includes(head.slice(0, 4)) && !/^\0\0|^ftyp/.test(head.slice(4));
}

/** Of the sizes in the file, the smallest that need not be enlarged for `box`, or else the largest. */
export async function openIco(bytes: Buffer, box: Size): Promise<OpenedImage> {
  const entries = entriesOf(bytes).sort((a, b) => a.width - b.width || b.depth - a.depth);
  const widest = entries[entries.length - 1].width;
  const { record } = entries.filter(
    ({ width, height }) => width >= box.width || height >= box.height || width === widest,
  )[0];
  const [length, start] = [record.readUInt32LE(8), record.readUInt32LE(12)];
  if (start + length > bytes.length) throw cutOff('ICO');
  const picture = bytes.subarray(start, start + length);
  return picture.toString('latin1', 1, 4) === 'PNG' ? openWithSharp(picture, 1) : openBitmap(record, picture);
}

function entriesOf(bytes: Buffer): Entry[] {
  const length = bytes.length < HEADER_BYTES ? Infinity : bytes.readUInt16LE(4);
  if (HEADER_BYTES + length * ENTRY_BYTES > bytes.length) throw cutOff('ICO');
  return Array.from({ length }, (_, index) => {
    const record = bytes.subarray(HEADER_BYTES + index * ENTRY_BYTES).subarray(0, ENTRY_BYTES);
    return { width: record[0] || 256, height: record[1] || 256, depth: record.readUInt16LE(6), record };
  });
}

async function openBitmap(record: Buffer, picture: Buffer): Promise<OpenedImage> {
  if (picture.length > MOST_BITMAP_MEGABYTES * 2 ** 20)
    throw overLimit("the icon's bitmap", MOST_BITMAP_MEGABYTES, 'MB', 'Convert it to PNG.');
  // decode-ico decodes every entry of a file, so it gets one with a single entry.
  const single = Buffer.concat([Buffer.of(0, 0, 1, 0, 1, 0), record, picture]);
  single.writeUInt32LE(HEADER_BYTES + ENTRY_BYTES, HEADER_BYTES + 12);
  if (picture.length < 12 || picture.readInt32LE(4) < 1 || picture.readInt32LE(8) < 2)
    throw new ImageProblem('the image has no pixels. Export it again.');
  const { default: decodeIco } = await import('decode-ico');
  const [{ width, height, data }] = decodeIco(Uint8Array.from(single));
  const rgba = Uint8Array.from(data);
  // Icons from before alpha channels leave the fourth byte at zero.
  if (rgba.every((byte, at) => at % 4 < 3 || byte === 0))
    for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
  return {
    width,
    height,
    delays: [0],
    plays: 1,
    mostPixels: FRAME_PIXELS.copied,
    decode: (framing) => [resampler(width, framing)(rgba)],
  };
}
