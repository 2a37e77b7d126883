import { type OpenedImage, cutOff } from './decoder.js';
import { resampler } from './resample.js';

const OS2_HEADER = 12;
const RUN_LENGTH_CODED = [1, 2];

export async function openBmp(bytes: Buffer): Promise<OpenedImage> {
  const isOs2 = bytes.length >= 26 && bytes.readUInt32LE(14) === OS2_HEADER;
  if (bytes.length < (isOs2 ? 26 : 38)) throw cutOff('BMP');
  const width = isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  const height = isOs2 ? bytes.readUInt16LE(20) : Math.abs(bytes.readInt32LE(22));
  const rowBytes = Math.ceil((width * bytes.readUInt16LE(isOs2 ? 24 : 28)) / 32) * 4;
  const isPacked = !isOs2 && RUN_LENGTH_CODED.includes(bytes.readUInt32LE(30));
  if (bytes.readUInt32LE(10) + (isPacked ? bytes.readUInt32LE(34) : rowBytes * height) > bytes.length)
    throw cutOff('BMP');

  const { default: nsbmp } = await import('@cwasm/nsbmp');
  return {
    width,
    height,
    delays: [0],
    plays: 1,
    *decode(framing) {
      const { data } = nsbmp.decode(bytes) as { data: Uint8ClampedArray };
      yield resampler(width, framing)(new Uint8Array(data.buffer));
    },
  };
}
