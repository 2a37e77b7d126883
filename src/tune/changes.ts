import { spellSpeed } from '../base/words.js';
import { missedClockOf } from '../display/measure-bus.js';
import type { ClockTable } from './clocks.js';
import { type Hardware, optionsOf, withClock, withSecondBus } from './hardware.js';
import { type Conditions, type Trial, runTrial } from './trial.js';
import type { ChangePrediction } from './tuning.js';

const USUAL_RATES = [120, 60, 50, 40, 30, 25, 20, 15, 12, 10, 5];
/** A change that does not make the buses enough has to gain this factor, to be worth the trouble. */
const CLEAR_GAIN = 1.1;

/** The changes that help buses that are not enough. Those that make them enough come first. */
export async function tryChanges(
  hardware: Hardware,
  present: Trial,
  table: ClockTable,
): Promise<ChangePrediction[]> {
  if (present.prediction.isEnough) return [];
  const changes = [
    ...(await hardwareChanges(hardware, present, table)),
    ...(await handOffs(present)),
    ...(await lowerRate(present)),
  ];
  const { predictedFps, busLoad } = present.prediction;
  const enough = changes.filter(({ isEnough }) => isEnough);
  // A shorter worst frame that is still too long is worth a mention only if nothing is enough.
  const partial = changes.filter(
    (change) =>
      !change.isEnough &&
      (change.predictedFps > CLEAR_GAIN * predictedFps ||
        (enough.length === 0 && CLEAR_GAIN * change.busLoad.worst < busLoad.worst)),
  );
  return [...enough, ...partial];
}

async function predict(
  change: string,
  present: Trial,
  changed: Partial<Conditions>,
): Promise<ChangePrediction> {
  const { prediction } = await runTrial({ ...present.conditions, ...changed });
  return { change, ...prediction };
}

async function hardwareChanges(
  hardware: Hardware,
  present: Trial,
  { clocks, lowestClock }: ClockTable,
): Promise<ChangePrediction[]> {
  const changes: ChangePrediction[] = [];
  const tryHardware = async (change: string, changed: Hardware | undefined): Promise<void> => {
    if (changed) changes.push(await predict(change, present, { display: optionsOf(changed) }));
  };
  const missed = hardware.buses.flatMap((bus) => missedClockOf(bus) ?? []).at(0);
  if (missed !== undefined) {
    const buses = hardware.buses.map((bus) => ({ ...bus, speed: missedClockOf(bus) ?? bus.speed }));
    await tryHardware(`core_freq_min, for the ${spellSpeed(missed)} that is set`, { ...hardware, buses });
  }

  const { busiestBus = 0 } = present;
  await tryHardware(
    `a second bus for half of bus ${busiestBus}'s chips`,
    withSecondBus(hardware, busiestBus),
  );

  const best = clocks.findLast(({ speed }) => speed <= (lowestClock ?? Infinity));
  if (!best || best.isPresent || best.speed <= (missed ?? 0)) return changes;
  const { speed, predictedFps, sustainableFps, busLoad, droppedFrames, isEnough } = best;
  const change = `${missed === undefined ? '' : 'core_freq_min and '}a clock of ${spellSpeed(speed)}`;
  changes.unshift({ change, predictedFps, sustainableFps, busLoad, droppedFrames, isEnough });
  if (!changes.some((each) => each.isEnough))
    await tryHardware(`${change} and a second bus`, withSecondBus(withClock(hardware, speed), busiestBus));
  return changes;
}

async function handOffs(present: Trial): Promise<ChangePrediction[]> {
  const changes: ChangePrediction[] = [];
  for (const { layer } of present.breaths.filter(({ ledsOnChip }) => ledsOnChip === 0)) {
    const without = present.layers.indexOf(layer);
    if (without >= 0)
      changes.push(await predict(`"${layer}" handed to the chip (at best)`, present, { without }));
  }
  return changes;
}

/** The highest usual frame rate that the buses are enough for. It gives steady motion in place of dropped frames. */
async function lowerRate(present: Trial): Promise<ChangePrediction[]> {
  const { options } = present.conditions;
  const { busLoad, droppedFrames } = present.prediction;
  if (droppedFrames === 0) return [];
  // A frame holds more changes at a lower rate, so no rate above this one can fit.
  const highest = options.fps / Math.max(1, busLoad.worst);
  for (const fps of USUAL_RATES.filter((rate) => rate < highest)) {
    const change = await predict(`--fps ${fps}`, present, { options: { ...options, fps } });
    if (change.isEnough) return [change];
  }
  return [];
}
