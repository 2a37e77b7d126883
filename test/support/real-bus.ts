import { ledloom, startLedloom } from './command.js';
import { scratch } from './scratch.js';
import { type BusSetup, StandInBus } from './stand-in.js';

/** A stand-in bus, with ways to run the command on it. */
export function busWith(setup?: BusSetup, folder = scratch()) {
  const bus = new StandInBus(folder, setup);
  const argsOf = (args: string[]) => ['play', '--bus', String(bus.number), ...args];
  return Object.assign(bus, {
    play: (...args: string[]) => ledloom(argsOf(args), { env: bus.env }),
    start: (...args: string[]) => startLedloom(argsOf(args), { env: bus.env }),
    written: (address?: number) =>
      bus.log
        .filter((each) => each.kind !== 'r' && each.address === (address ?? each.address))
        .map(({ bytes }) => bytes),
  });
}
