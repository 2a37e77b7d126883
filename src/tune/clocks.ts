import { isFarSlower } from '../bus/slow-clock.js';
import type { BusFigures } from '../display/measure-bus.js';
import { type Hardware, optionsOf, withClock } from './hardware.js';
import { type Trial, runTrial } from './trial.js';
import type { ClockPrediction } from './tuning.js';

/** Standard-mode, Fast-mode and Fast-mode Plus. */
const USUAL_CLOCKS = [100_000, 400_000, 1_000_000];

export interface ClockTable {
  /** Ascending. A display without a bus has none. */
  readonly clocks: readonly ClockPrediction[];
  readonly lowestClock: number | undefined;
}

/** Repeats the trial of the present clock at each usual clock that the chips allow. */
export async function tryClocks(hardware: Hardware, present: Trial): Promise<ClockTable> {
  if (hardware.buses.length === 0) return { clocks: [], lowestClock: undefined };
  const nominal = hardware.buses.map((figures) => ({ ...figures, speed: nominalClockOf(figures) }));
  const presentRow = { ...clockOf(nominal), isPresent: true, ...present.prediction };
  const usual: ClockPrediction[] = [];
  for (const speed of USUAL_CLOCKS) {
    const changed = withClock(hardware, speed);
    const clock = clockOf(changed.buses);
    if (clock.speed < speed) break;
    if (changed.buses.every((bus, index) => bus.speed === nominal[index].speed)) usual.push(presentRow);
    else {
      const { prediction } = await runTrial({ ...present.conditions, display: optionsOf(changed) });
      usual.push({ ...clock, isPresent: false, ...prediction });
    }
  }
  return {
    clocks: [...new Set([presentRow, ...usual])].sort((a, b) => a.speed - b.speed),
    lowestClock: usual.find(({ isEnough }) => isEnough)?.speed,
  };
}

/** A bus that is set to 400 kHz may measure 393 kHz, and setting it to 400 kHz again would gain nothing. */
function nominalClockOf({ speed, systemSpeed, measured }: BusFigures): number {
  const isNear = (clock: number): boolean => !isFarSlower(speed, clock) && !isFarSlower(clock, speed);
  return measured ? ([systemSpeed ?? 0, ...USUAL_CLOCKS].find(isNear) ?? speed) : speed;
}

function clockOf(buses: readonly BusFigures[]): Pick<ClockPrediction, 'speed' | 'slowerBuses'> {
  const fastest = Math.max(...buses.map(({ speed }) => speed));
  const slowerBuses = buses.flatMap(({ bus, speed }) => (speed < fastest ? { bus, speed } : []));
  return { speed: fastest, slowerBuses };
}
