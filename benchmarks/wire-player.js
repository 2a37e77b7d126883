// Plays flat out on stand-in buses, as a program that has loaded i2c-bus for its own sensors would.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import 'i2c-bus';
import { shader } from '../dist/effects.js';
import { openDisplay, play } from '../dist/index.js';

const { display: options, stride, lookahead } = JSON.parse(process.argv[2]);
const display = await openDisplay({ ...options, refresh: 0 });
// Every `stride`th LED of each chip changes in every frame.
const scene = shader((x, y, time) =>
  (y * 16 + (x % 16)) % stride === 0 ? 0.5 + ((time * 0.037 + x * 0.1) % 0.5) : 0,
);
const player = play(scene, display, { fps: 10_000, lookahead });
await sleep(1000);

const total = { frames: 0, busTime: 0 };
player.frames$.subscribe(({ busTime }) => {
  total.frames++;
  total.busTime += busTime;
});
const delays = monitorEventLoopDelay({ resolution: 1 });
const began = performance.now();
await sleep(3000);
const elapsed = performance.now() - began;
const result = { fps: (total.frames * 1000) / elapsed, modelFps: (total.frames * 1000) / total.busTime };

delays.enable();
await sleep(2000);
// A sample is the timer's own millisecond plus however long the loop was held.
const held = { usual: delays.percentile(99) / 1e6 - 1, longest: delays.max / 1e6 - 1 };
await display.close();
console.log(JSON.stringify({ ...result, held }));
