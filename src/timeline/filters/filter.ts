import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Clip, Stage } from '../effect/effect.js';

/** Changes a layer's picture. It returns a clip that wraps `inner` and draws it changed. */
export type Filter = (inner: Clip, stage: Stage) => Clip;

/** Returns a function that draws `inner` alone on a transparent buffer. Each call reuses that buffer. */
export function pictureSource(inner: Clip, { width, height }: Stage): (time: number) => Framebuffer {
  const picture = new Framebuffer(width, height);
  return (time) => {
    picture.clear();
    inner.draw(picture, time);
    return picture;
  };
}
