import { type Effect, type LayerOptions, layer, tween } from 'ledloom';
import { particles, plasma, sprite } from 'ledloom/effects';
import { ROUNDS, timerOf } from './effects.js';
import { checkAtMost, median, printTable, times } from './report.js';

const ball = sprite('.####.\n######\n######\n######\n######\n.####.', {
  position: tween([0, 0], [58, 42], 1500, { pingPong: true }),
});
const onPlasma = (filter: NonNullable<LayerOptions['filters']>[number]): Effect =>
  layer(plasma(), { filters: [filter] });

/** Each with the most that it may cost, in plasmas. What is put on plasma is counted without that. */
const CASES: readonly { name: string; effect: Effect; goal: number; isOnPlasma?: boolean }[] = [
  { name: 'mirror', effect: onPlasma({ mirror: 6 }), goal: 0.5, isOnPlasma: true },
  { name: 'scroll', effect: onPlasma({ scroll: [-8, 3] }), goal: 0.5, isOnPlasma: true },
  { name: 'palette', effect: onPlasma({ palette: 'lava' }), goal: 0.5, isOnPlasma: true },
  { name: 'glow of 1.5', effect: onPlasma({ glow: 1.5 }), goal: 2, isOnPlasma: true },
  { name: 'a sprite with trails', effect: layer(ball, { filters: [{ trails: 300 }] }), goal: 2 },
  { name: '200 particles', effect: particles({ count: 200 }), goal: 2 },
];

export async function filters(): Promise<void> {
  const timers = await Promise.all([plasma(), ...CASES.map(({ effect }) => effect)].map(timerOf));
  const rounds = Array.from({ length: ROUNDS }, (_, round) => timers.map((timer) => timer(round)));
  const results = CASES.map(({ name, goal, isOnPlasma = false }, index) => ({
    name,
    goal,
    cost: median(rounds.map((round) => round[index + 1] / round[0])) - Number(isOnPlasma),
  }));
  console.log(`Plasma takes ${median(rounds.map(([time]) => time)).toFixed(1)} µs a frame at 64x48.\n`);
  printTable(
    ['what', 'against plasma'],
    results.map(({ name, cost }) => [name, times(cost)]),
  );
  for (const { name, goal, cost } of results) {
    // A filter that seems to save time shows that plasma alone was measured wrongly.
    checkAtMost(`${name} against plasma`, cost > 0 ? cost : NaN, { goal, ceiling: 1.4 * goal });
  }
}
