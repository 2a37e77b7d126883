import { type Effect, Framebuffer } from 'ledloom';
import { linearToSrgb, luminance } from '../../src/graphics/srgb.js';
import { loadEffect } from '../../src/timeline/layer/layer.js';
import { contextWithoutPlayer } from '../../src/timeline/effect/scene-context.js';
import { LayerStage } from '../../src/timeline/effect/stage.js';

/** An expected picture, without the indentation of the test. */
export function picture([art]: TemplateStringsArray) {
  return art.trim().replace(/\n\s+/g, '\n');
}

/** sRGB bytes, three a pixel. */
export function rgbOf({ data }: Framebuffer) {
  return Array.from({ length: data.length / 4 }, (_, pixel) =>
    [0, 1, 2].map((channel) => Math.round(255 * linearToSrgb(data[pixel * 4 + channel]))),
  );
}

export function greysOf({ data }: Framebuffer) {
  return Array.from({ length: data.length / 4 }, (_, pixel) =>
    Math.round(255 * linearToSrgb(luminance(data[pixel * 4], data[pixel * 4 + 1], data[pixel * 4 + 2]))),
  );
}

/** `.` for dark, `#` for white and `+` for between. */
export function artOf(frame: Framebuffer) {
  const marks = greysOf(frame).map((grey) => (grey === 0 ? '.' : grey === 255 ? '#' : '+'));
  return marks
    .join('')
    .match(new RegExp(`.{${frame.width}}`, 'g'))!
    .join('\n');
}

/** An effect loaded for any size, with no display, to draw at any time. What it reports is thrown. */
export async function staged(effect: Effect, width = 1, height = 1, color = false, context = {}) {
  const errors: Error[] = [];
  const warnings: string[] = [];
  const node = await loadEffect(
    effect,
    new LayerStage({
      ...contextWithoutPlayer({ width, height, color }),
      now: () => Date.UTC(2026, 0, 1, 9, 41),
      elapsed: () => 0,
      onWarning: (message) => void (warnings.includes(message) || warnings.push(message)),
      onError: (error) => errors.push(error),
      ...context,
    }),
  );
  const frame = (time = 0) => {
    const drawn = new Framebuffer(width, height);
    node.draw(drawn, time);
    if (errors.length > 0) throw errors[0];
    return drawn;
  };
  return {
    node,
    warnings,
    frame,
    art: (time = 0) => artOf(frame(time)),
    greys: (time = 0) => greysOf(frame(time)),
    grey: (time = 0) => greysOf(frame(time))[0],
    rgb: (time = 0) => rgbOf(frame(time))[0],
  };
}
