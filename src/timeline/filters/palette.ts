import { over } from '../../graphics/framebuffer.js';
import { type Palette, colorAt } from '../../graphics/palettes.js';
import { levelOf, luminance } from '../../graphics/srgb.js';
import type { Animated } from '../animatable.js';
import { type Filter, pictureSource } from './filter.js';

/** The table is indexed by the square root of the light, which is quick, and about even to the eye. */
const LAST_SHADE = 255;

/** Recolours the picture by its brightness: black takes the first colour, and white the last. */
export function recolor(palette: Animated<Palette>): Filter {
  return (inner, stage) => {
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(palette);
    const shades = new Float32Array(4 * (LAST_SHADE + 1));
    let tabulated: Palette | undefined;
    const tabulate = (colors: Palette): void => {
      const stops = stage.color ? colors : (colors.greys ?? colors);
      for (let shade = 0; shade <= LAST_SHADE; shade++) {
        const { r, g, b, a } = colorAt(stops, levelOf((shade / LAST_SHADE) ** 2));
        shades.set([r, g, b, a], 4 * shade);
      }
      tabulated = colors;
    };
    return {
      inner,
      draw(frame, time) {
        const colors = track.at(time);
        if (colors !== tabulated) tabulate(colors);
        paintShades(frame.data, pictureAt(time).data, shades);
      },
    };
  };
}

function paintShades(target: Float32Array, picture: Float32Array, shades: Float32Array): void {
  for (let at = 0; at < picture.length; at += 4) {
    const alpha = picture[at + 3];
    if (alpha === 0) continue;
    const light = luminance(picture[at], picture[at + 1], picture[at + 2]);
    const shade = 4 * (light < 1 ? (Math.sqrt(light) * LAST_SHADE + 0.5) | 0 : LAST_SHADE);
    over(target, at, shades[shade], shades[shade + 1], shades[shade + 2], shades[shade + 3] * alpha);
  }
}
