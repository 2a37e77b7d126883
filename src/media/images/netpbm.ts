import { STEP_PIXELS, inPieces, inStretches } from '../steps.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem, cutOff } from './problem.js';
import { FRAME_PIXELS } from './limits.js';
import { resampler } from './resample.js';

const FORMATS = ['PBM', 'PGM', 'PPM'];
const [COMMENT, ZERO, NINE, SPACE, LINE_FEED, RETURN] = Buffer.from('#09 \n\r');

export function isNetpbm(bytes: Buffer): boolean {
  return /^P[1-6][\s#]/.test(bytes.toString('latin1', 0, 3));
}

/** PBM, PGM and PPM, as text (P1 to P3) or as bytes (P4 to P6). Of several pictures in a file, the first. */
export function openNetpbm(bytes: Buffer): OpenedImage {
  const kind = bytes[1] - ZERO;
  const format = FORMATS[(kind - 1) % 3];
  const reader = new Reader(bytes, format);
  const [width, height] = [reader.number(), reader.number()];
  const isBitmap = format === 'PBM';
  const white = isBitmap ? 1 : reader.number();
  if (white < 1 || white > 65535)
    throw new ImageProblem(`the ${format} file has ${white} for white, not 1 to 65535. Export it again.`);
  const isText = kind <= 3;
  if (!isText) reader.endHeader();

  const sampleAt = (x: number, samples: Reader): number => {
    // In a bitmap, 1 is ink.
    if (isBitmap) return 1 - (isText ? samples.number(1) : samples.bit(x, width));
    if (isText) return samples.number();
    return white > 255 ? samples.byte() * 256 + samples.byte() : samples.byte();
  };
  return {
    width,
    height,
    delays: [0],
    plays: 1,
    mostPixels: FRAME_PIXELS.whole,
    async *decode(framing) {
      const samples = new Reader(bytes, format, reader.at);
      const rgba = new Uint8ClampedArray(width * height * 4);
      const read = (from: number, to: number): void => {
        for (let at = from * 4, x = from % width; at < to * 4; at += 4, x = (x + 1) % width) {
          rgba[at] = (sampleAt(x, samples) * 255) / white;
          rgba[at + 1] = format === 'PPM' ? (sampleAt(x, samples) * 255) / white : rgba[at];
          rgba[at + 2] = format === 'PPM' ? (sampleAt(x, samples) * 255) / white : rgba[at];
          rgba[at + 3] = 255;
        }
      };
      await inPieces(inStretches(width * height, STEP_PIXELS, read));
      yield resampler(width, framing)(new Uint8Array(rgba.buffer));
    },
  };
}

class Reader {
  constructor(
    private readonly bytes: Buffer,
    private readonly format: string,
    public at = 2,
  ) {}

  byte(): number {
    if (this.at >= this.bytes.length) throw cutOff(this.format);
    return this.bytes[this.at++];
  }

  /** The bit for a column. Each row starts on a new byte. */
  bit(x: number, width: number): number {
    const byte = this.byte();
    if (x % 8 < 7 && x < width - 1) this.at--;
    return (byte >> (7 - (x % 8))) & 1;
  }

  /** The next decimal number, past any spaces and comments. */
  number(mostDigits = 9): number {
    let first = this.separator();
    while (first <= SPACE) first = this.separator();
    if (!isDigit(first)) {
      throw new ImageProblem(
        `the ${this.format} file has no number at byte ${this.at - 1}. Export it again.`,
      );
    }
    let value = first - ZERO;
    for (let digits = 1; digits < mostDigits && isDigit(this.bytes[this.at]); digits++)
      value = value * 10 + this.byte() - ZERO;
    return value;
  }

  /** Only one separator comes before the pixels, which may themselves look like spaces. */
  endHeader(): void {
    this.separator();
  }

  /** The next byte, where a comment counts as the line break that ends it. */
  private separator(): number {
    let byte = this.byte();
    if (byte === COMMENT) while (byte !== LINE_FEED && byte !== RETURN) byte = this.byte();
    return byte;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= NINE;
}
