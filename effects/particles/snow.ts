import { clamp, random } from '../../src/index.js';
import { wrap } from '../shared/field.js';
import { type Preset, originAt, pick, wave } from './preset.js';

/** From this many rows on, the nearest flakes are larger. */
const ROWS_FOR_LARGE_FLAKES = 24;

/** Flakes that sway as they sink. Near ones are brighter and quicker. */
export const snow: Preset = {
  colors: ['#fff', '#def', '#acf'],
  lifetime: 5500,
  gravity: 1,
  scatter: { outwards: 0, stray: 0.12, lift: 0, stagger: 0.55, isExplosive: false },
  count: ({ width, height }) => Math.round(2 + 0.3 * (width * height) ** 0.73),
  painter(emitter) {
    const { width, height, seed, lifetime, colors, drift } = emitter;
    // Two rows more, so that a flake enters and leaves out of view.
    const fall = (emitter.fall * (height + 2)) / height;
    const room = Math.max(0, height + 2 - Math.abs(fall));
    const top = fall < 0 ? height + 0.5 - room : -1.5;
    const sway = 0.7 + Math.min(width, height) / 30;
    // A flake that does not cross the region appears and melts in view, which takes longer.
    const fadeRate = height === 1 || room > 0 ? 3 : 25;
    const growth = height < ROWS_FOR_LARGE_FLAKES ? 0 : 6;
    return (brush, time) => {
      const count = emitter.countAt(time);
      for (let flake = 0; flake < count; flake++) {
        // Even steps, so that a few flakes are of all depths, and do not clump.
        const nearness = (random(seed) + 0.618 * flake) % 1;
        const life = lifetime * (1.45 - 0.9 * nearness);
        const lives = time / life + random(seed, flake, -1);
        const generation = Math.floor(lives);
        const age = lives - generation;
        const luck = random(seed, flake, generation);
        const origin = originAt(emitter, time - age * life);
        const aside = drift * age + sway * (0.5 + 0.5 * nearness) * wave(age * 1.6 + 31 * luck);
        const across = 0.755 * flake + 0.382 * generation + 0.15 * luck;
        const x = origin
          ? origin[0] + aside + (luck - 0.5) * width * age
          : wrap(across * (width + 1) + aside, width + 1) - 1;
        const y = (origin ? origin[1] : top + room * ((luck * 97) % 1)) + fall * age;
        const level =
          Math.min(1, 0.33 + 0.8 * nearness * nearness) * Math.min(1, fadeRate * Math.min(age, 1 - age));
        const size = brush.size * (1 + growth * Math.max(0, nearness - 0.85));
        brush.dot(x, y, pick(colors, (luck * 1009) % 1), level * clamp(count - flake), size);
      }
    };
  },
};
