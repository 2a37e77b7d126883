// A whole program: a clock, which gives way to each line of standard input in turn.
//   npx tsx examples/clock-with-notifications.ts [BUS]
import { createInterface } from 'node:readline';
import { createSign, openDisplay, play } from 'ledloom';
import { clock, message } from 'ledloom/effects';
import { throttleTime } from 'rxjs';

const bus = process.argv.length > 2 ? Number(process.argv[2]) : undefined;
const display = await openDisplay({ chip: 'tm2673', bus });
const player = play(clock(), display);
player.errors$.subscribe((error) => console.error(error.message));
if (bus === undefined) {
  player.frames$.pipe(throttleTime(250)).subscribe(() => console.log(`${display.snapshot().toString()}\n`));
}
const sign = createSign(player);

// The library leaves signals to the program.
const lines = createInterface({ input: process.stdin });
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => lines.close());
for await (const line of lines) await sign.notify(message({ text: line }));
await display.close();
