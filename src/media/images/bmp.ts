import { STEP_PIXELS, type Steps, inPieces, inStretches } from '../steps.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem, cutOff } from './problem.js';
import { FRAME_PIXELS } from './limits.js';
import { resampler } from './resample.js';

const OS2_HEADER = 12;
const RUN_LENGTH_CODED = [1, 2];
const BIT_FIELDS = 3;
/** JPEG and PNG, in a BMP's wrapping. */
const WRAPPED = [4, 5];

export async function openBmp(bytes: Buffer): Promise<OpenedImage> {
  const isOs2 = bytes.length >= 26 && bytes.readUInt32LE(14) === OS2_HEADER;
  if (bytes.length < (isOs2 ? 26 : 38)) throw cutOff('BMP');
  const width = isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  const height = isOs2 ? bytes.readUInt16LE(20) : Math.abs(bytes.readInt32LE(22));
  const depth = bytes.readUInt16LE(isOs2 ? 24 : 28);
  if (depth > 32 || (!isOs2 && WRAPPED.includes(bytes.readUInt32LE(30))))
    throw new ImageProblem('this is a kind of BMP that ledloom does not read. Export it as a PNG.');
  const rowBytes = Math.ceil((width * depth) / 32) * 4;
  const isPacked = !isOs2 && RUN_LENGTH_CODED.includes(bytes.readUInt32LE(30));
  if (bytes.readUInt32LE(10) + (isPacked ? bytes.readUInt32LE(34) : rowBytes * height) > bytes.length)
    throw cutOff('BMP');

  const { default: nsbmp } = await import('@cwasm/nsbmp');
  return {
    width,
    height,
    delays: [0],
    plays: 1,
    mostPixels: FRAME_PIXELS.copied,
    async *decode(framing) {
      const { data } = nsbmp.decode(bytes) as { data: Uint8ClampedArray };
      if (depth === 16) await inPieces(stretchToFullRange(data, channelMasksOf(bytes)));
      yield resampler(width, framing)(new Uint8Array(data.buffer));
    },
  };
}

function channelMasksOf(bytes: Buffer): number[] {
  const isStated = bytes.readUInt32LE(30) === BIT_FIELDS;
  return isStated ? [54, 58, 62].map((at) => bytes.readUInt32LE(at)) : [0x7c00, 0x03e0, 0x001f];
}

/** nsbmp pads a channel of five bits with zeros, which would make white 248. */
function* stretchToFullRange(rgba: Uint8ClampedArray, masks: readonly number[]): Steps {
  for (const [channel, mask] of masks.entries()) {
    const levels = mask / (mask & -mask) + 1;
    yield* inStretches(rgba.length, STEP_PIXELS * 4, (from, to) => {
      for (let at = from + channel; at < to; at += 4) rgba[at] *= 255 / (256 - 256 / Math.min(256, levels));
    });
  }
}
