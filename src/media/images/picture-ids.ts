import type { Framebuffer } from '../../graphics/framebuffer.js';

const ids = new WeakMap<Framebuffer, string>();
let unnamed = 0;

/** Names the frames of a load by its key, so that they are known again after the file is decoded anew. */
export function namePictures(frames: readonly Framebuffer[], key: string): void {
  frames.forEach((frame, index) => ids.set(frame, `${key} ${index}`));
}

/** Pictures with one id have the same pixels, if nobody paints on them. */
export function idOf(picture: Framebuffer): string {
  const id = ids.get(picture) ?? String(unnamed++);
  ids.set(picture, id);
  return id;
}
