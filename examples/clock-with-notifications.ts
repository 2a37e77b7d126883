// A whole program: a clock, with each line of standard input scrolled over it.
//   npx tsx examples/clock-with-notifications.ts [BUS]
import { createInterface } from 'node:readline';
import { type Effect, layer, openDisplay, play, stack } from 'ledloom';
import { clock, solid, text } from 'ledloom/effects';
import { throttleTime } from 'rxjs';

const bus = process.argv.length > 2 ? Number(process.argv[2]) : undefined;
const display = await openDisplay({ chip: 'tm2673', bus });
const player = play(clock(), display);
player.errors$.subscribe((error) => console.error(error.message));
if (bus === undefined) {
  player.frames$.pipe(throttleTime(250)).subscribe(() => console.log(`${display.snapshot().toString()}\n`));
}
await player.ready;

function notification(message: string): Effect {
  return layer(stack(solid('black'), text(message, { speed: 24 })), {
    duration: 1500 + 250 * message.length,
    fadeIn: 200,
    fadeOut: 300,
  });
}

// The library leaves signals to the program.
const lines = createInterface({ input: process.stdin });
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => lines.close());
for await (const line of lines) player.add(notification(line));
await display.close();
