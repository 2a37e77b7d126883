// The CPU's load: its recent history as a chart, and its present value as a bar.
//   ledloom play examples/cpu-meter.ts
import { cpus } from 'node:os';
import { layer, stack } from 'ledloom';
import { meter, sparkline } from 'ledloom/effects';
import { map, pairwise, share, timer } from 'rxjs';

function ticksSoFar(): { busy: number; idle: number } {
  const total = { busy: 0, idle: 0 };
  for (const { times } of cpus()) {
    total.busy += times.user + times.nice + times.sys + times.irq;
    total.idle += times.idle;
  }
  return total;
}

const load$ = timer(0, 500).pipe(
  map(ticksSoFar),
  pairwise(),
  map(([before, now]) => (now.busy - before.busy) / (now.busy + now.idle - before.busy - before.idle || 1)),
  share(),
);

export default stack(
  layer(sparkline(load$, { min: 0, max: 1 }), { region: [0, 0, 16, 9] }),
  layer(meter(load$, { background: 40 }), { region: [0, 10, 16, 2] }),
);
