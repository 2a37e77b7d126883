import {
  type Clip,
  type Color,
  Flipbook,
  Framebuffer,
  type Size,
  type Stage,
  type Track,
  loadImage,
  restyle,
  toColor,
} from '../../src/index.js';
import type { IconFile } from './icon-option.js';

/** The place of an icon is a square of this many pixels. */
export const ICON_SIDE = 8;
/** With less room than this each way, few icons can be told from each other. */
export const LEGIBLE_SIDE = 6;

/** A file fitted to an icon's place, looping for ever. If it `isTinted`, it is loaded in white. */
export async function loadIconFile(
  file: IconFile,
  stage: Stage,
  { scale = 1, isTinted = false, enhance = true },
): Promise<Flipbook> {
  const side = Math.max(ICON_SIDE, Math.min(ICON_SIDE * scale, stage.width, stage.height));
  const style = { fit: 'auto', enhance, color: isTinted ? toColor('white') : 'auto' } as const;
  const { frames, delays } = await loadImage(file, { ...stage, width: side, height: side }, style);
  const [whole] = frames;
  if (whole.width <= stage.width && whole.height <= stage.height) return new Flipbook(frames, delays);
  // Whole rows and columns are left out, as averaging would blur strokes one LED wide.
  const shrunk = restyle(frames, stage, { fit: 'crisp', enhance });
  if (Math.min(stage.width, stage.height) < LEGIBLE_SIDE)
    warnOfShrinking('The icon', whole, shrunk[0], stage);
  return new Flipbook(shrunk, delays);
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

function tinted({ width, height, data }: Framebuffer, { r, g, b, a }: Color): Framebuffer {
  const result = new Framebuffer(width, height);
  const shares = [r, g, b, a];
  result.data.set(data.map((light, at) => light * shares[at % 4]));
  return result;
}
