import { clamp, random } from '../../src/index.js';
import { type Preset, originAt, pick, wave } from './preset.js';

/** How many volleys are in the air at a time. They come from the left and the right in turn. */
const VOLLEYS = 2;
/** How long the pieces of one volley take to leave, in lifetimes. */
const PUFF = 0.08;
/** From this many rows on, pieces are larger while they face the viewer. */
const ROWS_FOR_LARGE_PIECES = 24;

/** Paper that is shot up from the lower corners, and tumbles down. */
export const confetti: Preset = {
  colors: ['#f24', '#fc0', '#2e5', '#1bf', '#f4d', '#f70'],
  lifetime: 3400,
  gravity: 1,
  scatter: { outwards: 0.15, stray: 0.35, lift: 0.5, stagger: 0.15, isExplosive: true },
  count: ({ width, height }) => Math.round(2 + 0.6 * (width * height) ** 0.68),
  painter(emitter) {
    const { width, height, seed, lifetime, colors, fall, drift } = emitter;
    const sway = 0.5 + Math.min(width, height) / 40;
    // With less to pull them back, pieces are thrown less hard, so that they stay in view.
    const vigour = clamp(0.5 + (0.5 * fall) / height);
    const growth = height < ROWS_FOR_LARGE_PIECES ? 0 : 0.8;
    return (brush, time) => {
      const count = emitter.countAt(time);
      for (let piece = 0; piece < count; piece++) {
        const volley = piece % VOLLEYS;
        const lives = time / lifetime - volley / VOLLEYS - PUFF * random(seed, piece, -1) ** 2;
        if (lives < 0) continue;
        const generation = Math.floor(lives);
        const age = lives - generation;
        // Steps of the golden ratio fan even a few pieces out.
        const luck = (random(seed, volley, generation) + 0.309 * piece + 0.1 * random(seed, piece, -2)) % 1;
        const power = (luck * 97) % 1;
        const weight = (luck * 1009) % 1;

        const origin = originAt(emitter, time - age * lifetime);
        const fromX = origin ? origin[0] : volley * (width - 1);
        const fromY = origin ? origin[1] : height;
        const aside = origin ? luck - 0.5 : (1 - 2 * volley) * (0.05 + 0.95 * luck);
        const rise = vigour * Math.max(fromY, 0.3 * height) * (0.75 + 0.65 * power - 0.2 * Math.abs(aside));
        // The air stops the throw early, and the piece then sinks slowly.
        const thrown = 1 - 1 / (1 + 7 * age) ** 2;
        const x = fromX + aside * width * thrown + drift * age + sway * thrown * wave(3 * age + 31 * luck);
        const y = fromY - rise * thrown + fall * age * (0.45 + 0.55 * age) * (0.95 + 0.35 * weight);

        const facing = Math.abs(wave(age * (2.5 + 3 * weight) + 17 * luck));
        const level = (0.45 + 0.55 * facing) * Math.min(1, 5 * (1 - age), count - piece);
        const color = pick(colors, random(seed + 1, piece, generation));
        brush.dot(x, y, color, clamp(level), brush.size * (1 + growth * facing * weight));
      }
    };
  },
};
