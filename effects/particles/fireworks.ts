import { type Color, type Size, clamp, mixColors, random, toColor } from '../../src/index.js';
import type { Brush } from './brush.js';
import { type Emitter, type Preset, TURN, originAt, pick, wave } from './preset.js';

/** How long a rocket climbs, in lifetimes of its sparks. */
const CLIMB = 0.4;
/** How much later than its turn a shell may burst, in lifetimes. */
const MOST_LATE = 0.2;
/** The share of their life for which sparks are still white from the flash. */
const FLASH = 0.12;
/** The rings of a shell, as shares of its radius. */
const RINGS = [1, 0.62, 0.3];

interface Shell {
  /** Tells its random numbers from those of other shells. */
  readonly id: number;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly sparks: number;
}

/** Rockets that climb, and burst into rings of sparks. */
export const fireworks: Preset = {
  colors: ['#f31', '#fb1', '#2f5', '#2af', '#f3c', '#a5f'],
  lifetime: 1700,
  gravity: 0.16,
  scatter: { outwards: 0.3, stray: 0.35, lift: 0.05, stagger: 0.1, isExplosive: true },
  count: (size) => launchersOn(size) * sparksOn(size),
  painter(emitter) {
    const { seed, lifetime } = emitter;
    const launchers = launchersOn(emitter);
    const white = toColor('white');
    return (brush, time) => {
      for (let launcher = 0; launcher < launchers; launcher++) {
        const turns = time / lifetime - launcher / launchers;
        // A launcher's last shell still glows as its next one climbs.
        for (let back = 1; back >= 0; back--) {
          const turn = Math.floor(turns) - back;
          const id = turn * launchers + launcher;
          const age = turns - turn - CLIMB - MOST_LATE * random(seed, id, -1);
          if (!(turn >= 0 && age >= -CLIMB && age < 1)) continue;
          const shell = shellOf(emitter, id, launchers, time - age * lifetime);
          if (shell.sparks < 1) continue;
          if (age < 0) paintRocket(brush, emitter, shell, 1 + age / CLIMB, white);
          else paintSparks(brush, emitter, shell, age, white);
        }
      }
    };
  },
};

function isLine({ width, height }: Size): boolean {
  return width === 1 || height === 1;
}

function radiusOn(size: Size): number {
  const [short, long] = [Math.min(size.width, size.height), Math.max(size.width, size.height)];
  return isLine(size) ? Math.min(0.4 * long, 12) : Math.min(0.3 * short + 2 + 0.06 * (long - short), 24);
}

/** Few enough for dark to show between their rays. */
function sparksOn(size: Size): number {
  const radius = radiusOn(size);
  if (isLine(size)) return 6;
  return radius < 7 ? 8 : Math.round(2.6 * radius);
}

/** As many as have room for their shells side by side. */
function launchersOn(size: Size): number {
  const room = Math.max(size.width, size.height) / radiusOn(size);
  return Math.max(1, Math.round(room * (isLine(size) ? 0.4 : 0.55 + Math.min(size.height, 48) / 300)));
}

function shellOf(emitter: Emitter, id: number, launchers: number, burstTime: number): Shell {
  const { width, height, seed } = emitter;
  const radius = radiusOn(emitter) * (0.8 + 0.25 * random(seed, id, -2));
  const margin = Math.min(0.55 * radius, 0.4 * (width - 1));
  const luck = random(seed, id, -3);
  // Steps of the golden ratio keep each shell away from the last few. Two only have room on opposite sides.
  const across =
    launchers === 2 ? 0.75 * (id % 2) + 0.25 * luck : (random(seed) + 0.618 * id + 0.15 * luck) % 1;
  // On a pixel, so that the rings of a small shell are symmetric.
  const [x, y] = originAt(emitter, burstTime) ?? [
    Math.round(margin + across * (width - 1 - 2 * margin)),
    Math.round((height - 1) * (0.3 + 0.18 * random(seed, id, -4))),
  ];
  return { id, x, y, radius, sparks: Math.ceil(emitter.countAt(burstTime) / launchers) };
}

function paintRocket(brush: Brush, emitter: Emitter, shell: Shell, progress: number, color: Color): void {
  const { width, height, seed } = emitter;
  const lean = (random(seed, shell.id, -5) - 0.5) * 0.3 * height;
  const farEnd = shell.x < width / 2 ? width : -1;
  const backX = height === 1 ? farEnd - shell.x : lean;
  const backY = height - shell.y;
  const head = (1 - progress) ** 2;
  const tail = (1 - Math.max(0, progress - 0.25)) ** 2;
  const { x, y } = shell;
  const level = 0.8 - 0.3 * progress;
  brush.streak(x + backX * head, y + backY * head, x + backX * tail, y + backY * tail, color, level);
}

function paintSparks(brush: Brush, emitter: Emitter, shell: Shell, age: number, white: Color): void {
  const { seed, colors, fall, drift, height, width } = emitter;
  const { id, sparks } = shell;
  const before = Math.max(0, age - 0.14 - 0.45 * age);
  const [spread, spreadBefore] = [spreadAt(age), spreadAt(before)];
  const [x, y] = [shell.x + drift * age, shell.y + fall * age * age];
  const [fromX, fromY] = [shell.x + drift * before, shell.y + fall * before * before];
  const glitter = clamp(2.5 * age - 1.1);
  const rings = sparks < 16 ? 1 : sparks < 40 ? 2 : 3;
  const shares = RINGS.slice(0, rings).reduce((total, ring) => total + ring);
  let spark = 0;
  for (let ring = 0; ring < rings; ring++) {
    const count = ring === rings - 1 ? sparks - spark : Math.round((sparks * RINGS[ring]) / shares);
    const hue = pick(colors, (random(seed, 0, -6) + 0.382 * id + 0.2 * Math.min(ring, 1)) % 1);
    const color = age < FLASH ? mixColors(white, hue, age / FLASH) : hue;
    // The rays of a small shell keep to the axes and the diagonals, where they are crisp.
    const twist = rings > 1 ? random(seed, id, -7 - ring) : 0;
    for (let place = 0; place < count; place++, spark++) {
      const luck = random(seed, id, spark);
      const spent = age / (1 - 0.25 * luck);
      if (spent >= 1) continue;
      const reach = shell.radius * RINGS[ring] * (1 - (rings > 1 ? 0.14 : 0.04) * ((luck * 97) % 1));
      const angle = (TURN * (place + twist)) / count;
      // Seen from the side, a ring's sparks would fall on one another in pairs.
      const along = (2 * place + 1) / count - 1;
      const outX = reach * (height === 1 ? along : Math.cos(angle));
      const outY = reach * (width === 1 ? along : Math.sin(angle));
      const level = (1 - spent ** 3) * (1 - glitter * (0.35 + 0.35 * wave(7 * age + 31 * luck)));
      const [tailX, tailY] = [fromX + outX * spreadBefore, fromY + outY * spreadBefore];
      brush.streak(x + outX * spread, y + outY * spread, tailX, tailY, color, level);
    }
  }
}

/** The share of its reach that a spark has flown, as the air slows it. */
function spreadAt(age: number): number {
  return 1.03 * (1 - Math.exp(-3.8 * age));
}
