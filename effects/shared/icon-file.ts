import {
  type Clip,
  type Color,
  Flipbook,
  Framebuffer,
  type Size,
  type Stage,
  type Track,
  loadImage,
  toColor,
} from '../../src/index.js';
import type { IconFile } from './icon-option.js';

/** The place of an icon is a square of this many pixels. */
export const ICON_SIDE = 8;
/** With less room than this each way, few icons can be told from each other. */
export const LEGIBLE_SIDE = 6;
/** A picture that shrinks to no less than this share keeps all of a side that has room. */
const SLIGHT_SHRINK = 0.75;

/** A file fitted to an icon's place, looping for ever. If it `isTinted`, it is loaded in white. */
export async function loadIconFile(
  file: IconFile,
  stage: Stage,
  { scale = 1, isTinted = false },
): Promise<Flipbook> {
  const side = Math.max(ICON_SIDE, Math.min(ICON_SIDE * scale, stage.width, stage.height));
  const style = { fit: 'auto', color: isTinted ? toColor('white') : 'auto' } as const;
  const { frames, delays } = await loadImage(file, { ...stage, width: side, height: side }, style);
  const [whole] = frames;
  const size = shrunkTo(stage, whole);
  if (size === whole) return new Flipbook(frames, delays);
  if (Math.min(stage.width, stage.height) < LEGIBLE_SIDE) warnOfShrinking('The icon', whole, size, stage);
  return new Flipbook(
    frames.map((frame) => thinned(frame, size)),
    delays,
  );
}

/** Plays a loaded file in the middle of a stage. */
export function iconFileClip(book: Flipbook, stage: Size, tint?: Track<Color>): Clip {
  const [{ width, height }] = book.frames;
  const [left, top] = [(stage.width - width) >> 1, (stage.height - height) >> 1];
  return {
    cycle: book.cycle,
    bounds: [left, top, width, height],
    draw(frame, time) {
      const picture = book.frameAt(time);
      frame.draw(tint ? tinted(picture, tint.at(time)) : picture, left, top);
    },
    nextChange: (time) => book.nextChange(time),
  };
}

export function warnOfShrinking(subject: string, whole: Size, fitted: Size, stage: Stage): void {
  stage.warn(
    `${subject} is shrunk from ${whole.width}x${whole.height} to ${fitted.width}x${fitted.height}, ` +
      `and may be hard to make out. Give it ${LEGIBLE_SIDE} pixels or more each way, or draw a smaller sprite.`,
  );
}

function shrunkTo(room: Size, picture: Size): Size {
  const share = Math.min(room.width / picture.width, room.height / picture.height);
  if (share >= 1) return picture;
  const kept = (length: number, most: number): number =>
    share >= SLIGHT_SHRINK ? Math.min(length, most) : Math.max(1, Math.round(length * share));
  return { width: kept(picture.width, room.width), height: kept(picture.height, room.height) };
}

/** Leaves out whole rows and columns, as averaging would blur strokes one LED wide. */
function thinned(picture: Framebuffer, { width, height }: Size): Framebuffer {
  const result = new Framebuffer(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      result.paint(
        x,
        y,
        picture.get(((x + 0.5) * picture.width) / width, ((y + 0.5) * picture.height) / height),
      );
  }
  return result;
}

function tinted({ width, height, data }: Framebuffer, { r, g, b, a }: Color): Framebuffer {
  const result = new Framebuffer(width, height);
  const shares = [r, g, b, a];
  result.data.set(data.map((light, at) => light * shares[at % 4]));
  return result;
}
