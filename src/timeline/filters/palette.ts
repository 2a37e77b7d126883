import type { Color } from '../../graphics/color.js';
import { over } from '../../graphics/framebuffer.js';
import { type Palette, colorAt } from '../../graphics/palettes.js';
import { levelOf, luminance } from '../../graphics/srgb.js';
import type { Animated } from '../motion/animatable.js';
import { type Filter, pictureSource } from './filter.js';

/** Enough that no shade is more than a step of duty from its neighbour. */
const LAST_SHADE = 4096;
const UNKNOWN = -1;

/** Recolours the picture by its brightness: black takes the first colour, and white the last. */
export function recolor(palette: Animated<Palette>): Filter {
  return (inner, stage) => {
    const pictureAt = pictureSource(inner, stage);
    const track = stage.track(palette);
    const shades = new Shades();
    return {
      inner,
      draw(frame, time) {
        const colors = track.at(time);
        shades.use(stage.color ? colors : (colors.greys ?? colors));
        shades.paint(frame.data, pictureAt(time).data);
      },
    };
  };
}

/** A table of colours by the square root of the light, which is quick, and about even to the eye. It fills as it is used. */
class Shades {
  private readonly table = new Float32Array(4 * (LAST_SHADE + 1));
  private stops: readonly Color[] = [];

  use(stops: readonly Color[]): void {
    if (stops === this.stops) return;
    this.stops = stops;
    this.table.fill(UNKNOWN);
  }

  paint(target: Float32Array, picture: Float32Array): void {
    const { table } = this;
    const [ground] = this.stops;
    for (let at = 0; at < picture.length; at += 4) {
      const alpha = picture[at + 3];
      if (alpha === 0) continue;
      const light = luminance(picture[at], picture[at + 1], picture[at + 2]);
      const shade = 4 * (light < 1 ? (Math.sqrt(light) * LAST_SHADE + 0.5) | 0 : LAST_SHADE);
      if (table[shade] === UNKNOWN) this.workOut(shade);
      if (alpha === 1) {
        over(target, at, table[shade], table[shade + 1], table[shade + 2], table[shade + 3]);
        continue;
      }
      // The shade counts the uncovered part of the pixel as black, so that part's colour is taken out again.
      const r = Math.max(0, table[shade] - ground.r * (1 - alpha));
      const g = Math.max(0, table[shade + 1] - ground.g * (1 - alpha));
      const b = Math.max(0, table[shade + 2] - ground.b * (1 - alpha));
      over(target, at, r, g, b, Math.max(table[shade + 3] * alpha, r, g, b));
    }
  }

  private workOut(shade: number): void {
    const { r, g, b, a } = colorAt(this.stops, levelOf((shade / 4 / LAST_SHADE) ** 2));
    this.table.set([r, g, b, a], shade);
  }
}
