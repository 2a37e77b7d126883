import { clamp, random } from '../../src/index.js';
import { wrap } from '../shared/field.js';
import { type Preset, originAt, pick } from './preset.js';

/** How far back a star's streak reaches, in shares of its life. */
const STREAK = 0.13;

/** Stars that come out of the distance, and speed past the edges. */
export const starfield: Preset = {
  colors: ['#fff', '#fff', '#9cf', '#69f', '#fd9'],
  lifetime: 2600,
  gravity: 0,
  scatter: { outwards: 0.8, stray: 0.1, lift: 0, stagger: 0.5, isExplosive: false },
  count: ({ width, height }) =>
    Math.round(width === 1 || height === 1 ? 1 + (width * height) / 6 : 0.3 * (width * height) ** 0.72),
  painter(emitter) {
    const { width, height, seed, lifetime, colors, fall, drift } = emitter;
    const [centreX, centreY] = [(width - 1) / 2, (height - 1) / 2];
    return (brush, time) => {
      const count = emitter.countAt(time);
      for (let star = 0; star < count; star++) {
        const nearness = random(seed, star, -1);
        const life = lifetime * (1.4 - 0.8 * nearness);
        const lives = time / life + random(seed, star, -2);
        const generation = Math.floor(lives);
        const age = lives - generation;
        const origin = originAt(emitter, time - age * life);
        const x = origin ? origin[0] : centreX;
        const y = origin ? origin[1] : centreY;

        // Each heads for a point just beyond the border, so that none is wasted out of view.
        const luck = random(seed, star, generation);
        // Steps of the golden ratio spread even a few stars all round.
        const round = 2 * wrap(0.618 * star + 0.236 * generation + 0.2 * luck, 1);
        const side = round < 1 ? -1 : 1;
        const along = (round % 1) * (width + height);
        const leavesSideways = height === 1 || (width > 1 && along >= width);
        const outX = (leavesSideways ? centreX + side * (centreX + 2) : along - 0.5) - x;
        const outY = (leavesSideways ? along - width - 0.5 : centreY + side * (centreY + 2)) - y;

        const start = 0.1 + 0.28 * ((luck * 97) % 1);
        const before = age - STREAK;
        const head = perspective(start, age);
        const tail = perspective(start, before);
        const level = Math.min(1, 3 * age, 30 * (1 - age)) * clamp(head * (1.3 + 1.1 * nearness));
        brush.streak(
          x + outX * head + drift * age * age,
          y + outY * head + fall * age * age,
          x + outX * tail + drift * before * before,
          y + outY * tail + fall * before * before,
          pick(colors, (luck * 1009) % 1),
          level * clamp(count - star),
        );
      }
    };
  },
};

/** The share of the way to the border at which a star appears, as it comes nearer at an even pace. */
function perspective(start: number, age: number): number {
  return start / (1 - age * (1 - start));
}
