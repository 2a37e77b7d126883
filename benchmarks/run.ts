// Runs the benchmarks that are named on the command line, or all of them.
import { cpus } from 'node:os';
import { choice } from '../src/options/scalars.js';
import { boards } from './boards.js';
import { bus } from './bus.js';
import { cpu } from './cpu.js';
import { effects } from './effects.js';
import { filters } from './filters.js';
import { flash } from './flash.js';
import { handoff } from './handoff.js';
import { images } from './images.js';
import { network } from './network.js';
import { overload } from './overload.js';
import { playCpu } from './play-cpu.js';
import { serve } from './serve.js';
import { signWeek } from './sign-week.js';
import { signWorst } from './sign-worst.js';
import { soak } from './soak.js';
import { startUp } from './start-up.js';
import { tune } from './tune.js';
import { video } from './video.js';
import { wire } from './wire.js';

// The CPU benchmark goes first, before other scenes have shaped what the compiler makes of the engine.
const BENCHMARKS = {
  cpu,
  effects,
  filters,
  bus,
  boards,
  flash,
  overload,
  handoff,
  'play-cpu': playCpu,
  wire,
  tune,
  'start-up': startUp,
  images,
  video,
  serve,
  'sign-worst': signWorst,
  'sign-week': signWeek,
  network,
  soak,
};
const names = Object.keys(BENCHMARKS) as (keyof typeof BENCHMARKS)[];
const chosen = process.argv.slice(2).map((name) => choice(names).check(name, 'A benchmark'));

console.log(
  `Node ${process.versions.node} on ${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0].model}`,
);
for (const name of chosen.length > 0 ? chosen : names) {
  console.log(`\n## ${name}\n`);
  await BENCHMARKS[name]();
}
