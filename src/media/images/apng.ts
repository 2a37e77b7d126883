import { MEGABYTE } from '../../base/memory.js';
import { requireNow } from '../../base/require.js';
import { STEP_PIXELS, type Steps, inPieces, inStretches } from '../steps.js';
import type { OpenedImage } from './decoder.js';
import { ImageProblem } from './problem.js';
import { drawOver } from './draw-over.js';
import { BOARD_LIMITS, FRAME_PIXELS, requireMemory } from './limits.js';
import { resampler } from './resample.js';
import { loadSharp, rgbaOf } from './sharp.js';

interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly delay: number;
  readonly disposeOp: number;
  readonly blendOp: number;
  /** The frame's own pixels, as a PNG. */
  readonly imageData: Blob;
}

interface Parsed {
  readonly width: number;
  readonly height: number;
  readonly numPlays: number;
  readonly frames: readonly Frame[];
}

const DISPOSE_TO_TRANSPARENT = 1;
const DISPOSE_TO_PREVIOUS = 2;
const BLEND_OVER = 1;

/** sharp sees only an APNG's still image, so apng-js takes the file apart and the frames are put together here. */
export function openApng(bytes: Buffer): OpenedImage {
  requireMemory(
    'the APNG',
    [[bytes.length / MEGABYTE, BOARD_LIMITS.apngMegabytes, 'MB']],
    'Convert it to GIF, or make it shorter.',
  );
  const parse = (requireNow('apng-js') as { default: (buffer: ArrayBuffer) => Parsed | Error }).default;
  const parsed = parse(new Uint8Array(bytes).buffer);
  if (parsed instanceof Error) throw parsed;
  const { width, height, frames, numPlays } = parsed;
  if (frames.some((frame) => frame.left + frame.width > width || frame.top + frame.height > height)) {
    throw new ImageProblem('a frame of the APNG lies outside the picture. Export it again.');
  }
  return {
    width,
    height,
    delays: frames.map(({ delay }) => delay),
    plays: numPlays || Infinity,
    mostPixels: FRAME_PIXELS.copied,
    async *decode(framing, count) {
      const sharp = await loadSharp();
      const resample = resampler(width, framing);
      const canvas = new Uint8Array(width * height * 4);
      for (const frame of frames.slice(0, count)) {
        const previous = frame.disposeOp === DISPOSE_TO_PREVIOUS ? canvas.slice() : undefined;
        const rgba = await rgbaOf(sharp(await frame.imageData.arrayBuffer()));
        await inPieces(paint(canvas, width, frame, rgba));
        yield resample(canvas);
        if (previous) canvas.set(previous);
        if (frame.disposeOp === DISPOSE_TO_TRANSPARENT) {
          const nothing = new Uint8Array(frame.width * frame.height * 4);
          await inPieces(paint(canvas, width, { ...frame, blendOp: 0 }, nothing));
        }
      }
    },
  };
}

function paint(
  canvas: Uint8Array,
  canvasWidth: number,
  { left, top, width, height, blendOp }: Frame,
  rgba: Uint8Array,
): Steps {
  return inStretches(height, Math.ceil(STEP_PIXELS / width), (from, to) => {
    for (let y = from; y < to; y++) {
      const row = rgba.subarray(y * width * 4, (y + 1) * width * 4);
      const start = ((top + y) * canvasWidth + left) * 4;
      if (blendOp !== BLEND_OVER) canvas.set(row, start);
      else for (let at = 0; at < row.length; at += 4) drawOver(canvas, start + at, row, at);
    }
  });
}
