import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Clip, Stage } from '../effect/effect.js';

/** Changes a layer's own picture. It gives a clip that has `inner` as its own `inner`, and draws it changed. */
export type Filter = (inner: Clip, stage: Stage) => Clip;

/** Gives the inner picture of a time, by itself on transparent, in a buffer that the next call paints over. */
export function pictureSource(inner: Clip, { width, height }: Stage): (time: number) => Framebuffer {
  const picture = new Framebuffer(width, height);
  return (time) => {
    picture.clear();
    inner.draw(picture, time);
    return picture;
  };
}
