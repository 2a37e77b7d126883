import { type Framebuffer, over } from '../../graphics/framebuffer.js';
import type { Point, Size } from '../../graphics/geometry.js';
import { LINEAR_OF_BYTE } from '../../graphics/srgb.js';

/** How a received picture's bytes are to be read. */
export interface PictureFormat extends Size {
  readonly serpentine: boolean;
  readonly levels: 'srgb' | 'linear';
}

const LIGHT_OF = {
  srgb: LINEAR_OF_BYTE,
  linear: Float32Array.from({ length: 256 }, (_, byte) => byte / 255),
};

/**
 * Scales a picture of any size to fill a frame. Each pixel of the frame gets the average light of the pixels under it.
 */
export function paintBytes(
  frame: Framebuffer,
  bytes: Uint8Array,
  channels: number,
  { width, height, serpentine, levels }: PictureFormat,
): void {
  const lightOf = LIGHT_OF[levels];
  const step = channels === 1 ? 0 : 1;
  const spanOf = (place: number, scale: number): Point => [
    Math.floor(place * scale),
    Math.max(Math.floor(place * scale) + 1, Math.floor((place + 1) * scale + 1e-9)),
  ];
  const columns = Array.from({ length: frame.width }, (_, x) => spanOf(x, width / frame.width));
  for (let y = 0, to = 0; y < frame.height; y++) {
    const [top, bottom] = spanOf(y, height / frame.height);
    for (let x = 0; x < frame.width; x++) {
      const left = columns[x][0];
      const right = columns[x][1];
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) {
          const at = (row * width + (serpentine && row % 2 === 1 ? width - 1 - column : column)) * channels;
          const white = channels === 4 ? lightOf[bytes[at + 3]] : 0;
          red += Math.min(1, lightOf[bytes[at]] + white);
          green += Math.min(1, lightOf[bytes[at + step]] + white);
          blue += Math.min(1, lightOf[bytes[at + 2 * step]] + white);
        }
      }
      const pixels = (bottom - top) * (right - left);
      over(frame.data, to, red / pixels, green / pixels, blue / pixels, 1);
      to += 4;
    }
  }
}
