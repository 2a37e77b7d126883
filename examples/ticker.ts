// A ticker of facts about this machine, over a bar that breathes on the chip.
//   ledloom play examples/ticker.ts
import { freemem, hostname, loadavg, uptime } from 'node:os';
import { layer, stack } from 'ledloom';
import { breathe, text } from 'ledloom/effects';
import { interval, map, startWith } from 'rxjs';

function headline(): string {
  return [
    hostname(),
    `up ${(uptime() / 3600).toFixed(1)} h`,
    `load ${loadavg()[0].toFixed(2)}`,
    `${Math.round(freemem() / 2 ** 20)} MB free`,
  ].join(' — ');
}

export default stack(
  layer(text(interval(30_000).pipe(startWith(0), map(headline)), { speed: 16 }), { region: [0, 0, 16, 9] }),
  layer(breathe(), { region: [0, 11, 16, 1] }),
);
