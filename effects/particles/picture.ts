import {
  type Clip,
  type Color,
  type Effect,
  Framebuffer,
  type Stage,
  TIME_EPSILON,
  clamp,
  layer,
  loadInner,
  mixColors,
  random,
} from '../../src/index.js';
import type { Brush } from './brush.js';
import { type Motion, type Scatter, originAt, pick, wave } from './preset.js';

/** How long a sequence keeps a picture after it has gathered, in ms. */
const REST = 1000;
/** A pixel with less linear light than this is background. */
const LEAST_LIT = 0.004;

export interface Flight extends Motion, Scatter {
  readonly colors: readonly Color[] | undefined;
}

/** The lit pixels of an effect fly apart, and the clip ends when the last has faded. */
export async function loadBurst(effect: Effect, stage: Stage, flight: Flight, brush: Brush): Promise<Clip> {
  const inner = await layer(effect).load(stage);
  const scatter = scatterer(inner, flight, brush, 'burst');
  // It is not named as `inner`, whose cycle a repeat would take for that of the burst.
  return { duration: flight.lifetime, draw: scatter };
}

/** The lit pixels of an effect fly into place, and from then on the clip is that effect. */
export async function loadGather(effect: Effect, stage: Stage, flight: Flight, brush: Brush): Promise<Clip> {
  const inner = await loadInner(layer(effect), stage);
  const scatter = scatterer(inner, flight, brush, 'gather');
  const { lifetime } = flight;
  const shortest = lifetime + REST;
  const { duration = Infinity, cycle } = inner;
  return {
    inner,
    duration: duration < shortest ? shortest : undefined,
    cycle: cycle !== undefined && cycle < shortest ? Math.ceil(shortest / cycle) * cycle : undefined,
    get onePass() {
      return Math.max(shortest, inner.onePass ?? 0);
    },
    draw: (frame, time) => (time < lifetime ? scatter(frame, time) : drawHeld(inner, frame, time)),
    nextChange: (time) => (time < lifetime ? time : Infinity),
  };
}

/** An effect that has ended keeps its last picture. */
function drawHeld(clip: Clip, frame: Framebuffer, time: number): void {
  clip.draw(frame, Math.min(time, (clip.duration ?? Infinity) - TIME_EPSILON));
}

/**
 * Each pixel of the region has a path of its own, and carries along it whatever the effect shows there at the
 * time. So the effect is drawn once a frame and never at another time, which suits video and live values.
 */
function scatterer(inner: Clip, flight: Flight, brush: Brush, way: 'burst' | 'gather'): Clip['draw'] {
  const { width, height, seed, lifetime, colors, outwards, stray, lift, drift } = flight;
  const picture = new Framebuffer(width, height);
  const isBurst = way === 'burst';
  const stagger = isBurst ? flight.stagger : Math.max(flight.stagger, 0.4);
  const isExplosive = isBurst && flight.isExplosive;
  // What gathers comes from upwind and from above.
  const sign = isBurst ? 1 : -1;
  const fall = sign * flight.fall;
  const reach = isBurst ? 1 : 1.3;
  const [centreX, centreY] = [(width - 1) / 2, (height - 1) / 2];

  return (frame, time) => {
    picture.clear();
    drawHeld(inner, picture, time);
    brush.begin(frame, time, width * height);
    const { data } = picture;
    const progress = time / lifetime;
    const [originX, originY] = originAt(flight, 0) ?? [centreX, centreY];
    const isLit = (at: number): boolean => Math.max(data[at], data[at + 1], data[at + 2]) >= LEAST_LIT;

    // A dark background fades where it is, and goes first so that it hides no particle.
    const cover = clamp(isBurst ? 1 - 2 * progress : 2 * progress - 1);
    for (let pixel = 0; cover > 0 && pixel < width * height; pixel++) {
      if (data[4 * pixel + 3] === 0 || isLit(4 * pixel)) continue;
      frame.paint(pixel % width, pixel / width, picture.get(pixel % width, pixel / width), cover);
    }

    for (let pixel = 0; pixel < width * height; pixel++) {
      if (data[4 * pixel + 3] === 0 || !isLit(4 * pixel)) continue;
      const x = pixel % width;
      const y = Math.floor(pixel / width);
      const luck = random(seed, pixel);
      const flown = clamp((progress - stagger * luck) / (1 - stagger));
      /** From 0 in its place to 1 at the far end of its path. */
      const away = isBurst ? flown : 1 - flown;
      const own = picture.get(x, y);
      if (away === 0) frame.paint(x, y, own);
      if (away === 0 || away === 1) continue;

      const travel = reach * (isExplosive ? 1 - (1 - away) ** 3 : away * away);
      const turn = (luck * 97) % 1;
      const power = (luck * 1009) % 1;
      const [outX, outY] = [(x - originX) / width, (y - originY) / height];
      const push = (outwards * (0.6 + 0.6 * power)) / (Math.sqrt(outX * outX + outY * outY) + 0.05);
      const wander = stray * Math.sqrt(power);
      const hue = colors && pick(colors, random(seed + 1, pixel));
      brush.dot(
        x + width * travel * (outX * push + wander * wave(turn)) + sign * drift * away * away,
        y + height * travel * (outY * push + wander * wave(turn + 0.25) - sign * lift) + fall * away * away,
        hue ? mixColors(own, hue, clamp(4 * away)) : own,
        Math.min(1, 2.2 * (1 - away)),
        1 + (brush.size - 1) * clamp(4 * away),
      );
    }
  };
}
