import { plasma, rainbow, text } from '../effects/index.js';
import { layOut } from '../src/display/layout.js';
import {
  type DisplayOptions,
  type Effect,
  loadDisplayFile,
  openDisplay,
  random,
  stack,
} from '../src/index.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import { checkAtMost, median, milliseconds, printTable, times } from './report.js';

const FRAMES = 6000;
const ROUNDS = 7;

/** The µs from a frame's time to its planned transfers. */
async function frameTime(scene: Effect, display: DisplayOptions): Promise<number> {
  const run = new VirtualRun(
    scene,
    display,
    { duration: (FRAMES * 1000) / 60 },
    { chips: 'none', instant: true },
  );
  await run.playback.ready;
  const began = performance.now();
  await run.play();
  return ((performance.now() - began) * 1000) / run.playback.totals.frames;
}

/** The same LEDs of the same chip, with each light on the next pixel of a matrix. */
function asGrid(panel: DisplayOptions, width: number): DisplayOptions {
  const { tiles, panel: { members = [] } = {} } = layOut(panel);
  const map = members.flatMap(({ light }, index) =>
    (light?.leds ?? []).map(({ led, channel }) => ({
      led,
      x: index % width,
      y: Math.floor(index / width),
      color: (['red', 'green', 'blue'] as const).at(channel),
    })),
  );
  return { chip: tiles[0].name, map } as DisplayOptions;
}

async function openingTime(placeOf: (light: number) => [number, number]): Promise<number> {
  const tiles = Array.from({ length: 16 }, (_, tile) => ({
    chip: 'tm2673' as const,
    lights: Array.from({ length: 125 }, (_light, index) => placeOf(125 * tile + index)),
  }));
  const began = performance.now();
  await (await openDisplay({ tiles })).close();
  return performance.now() - began;
}

export async function panels(): Promise<void> {
  const scattered = await openingTime((light) => [1000 * random(light, 1), 600 * random(light, 2)]);
  const spiral = await openingTime((light) => {
    const [radius, angle] = [Math.sqrt(light), 2.39996 * light];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });

  const cases = [
    { name: 'fryer', width: 11, scene: plasma(), about: 'plasma' },
    { name: 'keyboard', width: 14, scene: plasma(), about: 'plasma' },
    {
      name: 'keyboard',
      width: 14,
      scene: stack(rainbow(), text('Hello world')),
      about: 'text over a rainbow',
    },
  ];
  const results = [];
  for (const { name, width, scene, about } of cases) {
    const panel = await loadDisplayFile(`examples/panels/${name}.display.yaml`);
    const grid = asGrid(panel, width);
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++)
      rounds.push([await frameTime(scene, panel), await frameTime(scene, grid)]);
    const [own, plain] = [median(rounds.map(([time]) => time)), median(rounds.map(([, time]) => time))];
    results.push({ name, about, own, plain });
  }
  printTable(
    ['panel', 'scene', 'a frame', 'on a grid', 'ratio'],
    results.map(({ name, about, own, plain }) => [
      name,
      about,
      `${own.toFixed(1)} µs`,
      `${plain.toFixed(1)} µs`,
      times(own / plain),
    ]),
  );
  checkAtMost('a frame against a grid', Math.max(...results.map(({ own, plain }) => own / plain)), {
    goal: 1.5,
    ceiling: 2.2,
  });
  checkAtMost('opening 2,000 scattered lights', scattered, { goal: 1000 }, milliseconds);
  checkAtMost('opening 2,000 lights on a spiral', spiral, { goal: 1000 }, milliseconds);
}
