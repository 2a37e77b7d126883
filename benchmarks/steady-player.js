// Plays a scene with one short write in each frame, and disturbs it as `steady.ts` asks.
import { setTimeout as sleep } from 'node:timers/promises';
import { solid } from '../dist/effects.js';
import { LiveValues, layer, openDisplay, play, stack, tween } from '../dist/index.js';

const { bus, lookahead, disturbance, duration } = JSON.parse(process.argv[2]);
/** On the clock of the stand-in's log. */
const now = () => Number(process.hrtime.bigint()) / 1e6;

const display = await openDisplay({ bus, gamma: 1, refresh: 0, busSpeed: 400_000 });
const values = new LiveValues({ level: 100 });
const scene = stack(
  layer(solid(tween(60, 250, 977)), { region: [0, 0, 1, 1], repeat: 'forever' }),
  layer(solid({ live: 'level' }), { region: [0, 11, 1, 1] }),
);
const player = play(scene, display, { values, lookahead });
await sleep(1000);

const began = now();
const events = [];
while (now() < began + duration) {
  await sleep(disturbance === 'blocks' ? 850 : 600 + ((events.length * 37) % 100));
  if (disturbance === 'blocks') for (const end = now() + 150; now() < end;);
  if (disturbance !== 'values') continue;
  const level = 101 + events.length;
  events.push({ at: now(), level });
  values.set({ level });
}
const ended = now();
await sleep(100);
await player.stop();
await display.close();
console.log(JSON.stringify({ began, ended, events }));
