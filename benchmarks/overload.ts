import { type Effect, stack, tween } from 'ledloom';
import { fire, noise, plasma, rain, shapes } from 'ledloom/effects';
import { VirtualRun } from '../src/render/virtual-run.js';
import { lightErrorsOf } from '../src/tune/light-error.js';
import { checkAtLeast, checkAtMost, milliseconds, median, printTable, times } from './report.js';
import { TEXT_OVER_PLASMA, chipGrid } from './scenes.js';

const DURATION = 6000;

/** No frame is dropped here, so its error is what 60 fps itself leaves. */
const A_BUS_EACH = {
  tiles: chipGrid(4, 4).tiles.map((tile, index) => ({ ...tile, bus: index })),
  busSpeed: 1_000_000,
};

/** Each with the times less error that it should have. */
const SCENES: Record<string, readonly [Effect, { goal: number; floor: number }]> = {
  'scrolling text over plasma': [TEXT_OVER_PLASMA, { goal: 1.9, floor: 1.85 }],
  'a ball over noise': [
    stack(noise(), shapes([{ circle: tween([6, 6, 5], [57, 41, 5], 1000, { pingPong: true }) }])),
    { goal: 1.9, floor: 1.83 },
  ],
  rain: [rain(), { goal: 1, floor: 1.65 }],
  plasma: [plasma(), { goal: 1, floor: 1.11 }],
  fire: [fire(), { goal: 1, floor: 1.37 }],
};

/** The median ms that `Wall.send` takes, which is all from the levels to the planned transfers. */
async function planningTime(scene: Effect, overload: 'drop' | 'prioritize'): Promise<number> {
  const display = { ...chipGrid(4, 4), overload };
  const run = new VirtualRun(scene, display, { duration: 5 * DURATION }, { chips: 'none' });
  const send = run.wall.send.bind(run.wall);
  const taken: number[] = [];
  run.wall.send = (...frame) => {
    const began = performance.now();
    const delivery = send(...frame);
    taken.push(performance.now() - began);
    return delivery;
  };
  await run.play();
  return median(taken);
}

export async function overload(): Promise<void> {
  const results = [];
  for (const [name, [scene, limits]] of Object.entries(SCENES)) {
    const planning = await planningTime(scene, 'prioritize');
    results.push({
      name,
      limits,
      planning,
      ...(await lightErrorsOf(scene, chipGrid(4, 4), { duration: DURATION })),
      best: (await lightErrorsOf(scene, A_BUS_EACH, { duration: DURATION })).drop,
    });
  }
  console.log('RMS error over time in sRGB levels, on 16 TM2673 and one bus at 400 kHz.\n');
  printTable(
    ['scene', 'drop', 'prioritize', 'times less', 'with a 1 MHz bus for each chip', 'planning a frame'],
    results.map(({ name, drop, prioritize, best, planning }) => [
      name,
      drop.toFixed(2),
      prioritize.toFixed(2),
      times(drop / prioritize),
      times(drop / best),
      `${planning.toFixed(2)} ms`,
    ]),
  );
  for (const { name, limits, drop, prioritize } of results)
    checkAtLeast(`times less error for ${name}`, drop / prioritize, limits);
  const slowest = Math.max(...results.map(({ planning }) => planning));
  const cost =
    (await planningTime(TEXT_OVER_PLASMA, 'prioritize')) / (await planningTime(TEXT_OVER_PLASMA, 'drop'));
  checkAtMost('planning 16 chips, in the slowest scene', slowest, { goal: 1 }, milliseconds);
  checkAtMost('planning text over plasma, prioritize against drop', cost, { ceiling: 11 });
}
