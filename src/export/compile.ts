import { InputError } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import { count } from '../base/words.js';
import { layOut } from '../display/layout.js';
import type { DisplayOptions } from '../display/options.js';
import { costOf } from '../display/sending/connect.js';
import { isChip } from '../display/tile-layout.js';
import type { Values } from '../options/fields.js';
import type { Effect } from '../timeline/effect.js';
import { LONGEST_WRITE, type Steps, encodeSteps } from './encode-steps.js';
import type { Firmware, exportFields } from './export-options.js';
import { planPasses } from './plan-passes.js';
import { type Pass, recordPass } from './record-pass.js';
import { identifierFor, writeHeader } from './write-header.js';

const MOST_PASSES = 0xffff;
/** The player tells early from late by half the range of its counter. */
const LONGEST_PASS = 2 ** 30;

export async function compile(
  scene: Effect,
  given: DisplayOptions,
  options: Values<typeof exportFields>,
): Promise<Firmware> {
  const display = forFirmware(given);
  const plan = await planPasses(scene, display, options);
  if (plan.passes > MOST_PASSES && plan.passes < Infinity)
    throw new InputError(`An export plays at most ${count(MOST_PASSES, 'time')}, or for ever. Lower --loop.`);

  const record = async (fps: number): Promise<{ pass: Pass; passes: number; steps: Steps }> => {
    const pass = await recordPass(scene, display, { ...plan.options, fps }, plan.passes > 1);
    const passes = pass.length < 1 ? 1 : plan.passes;
    if (pass.length > LONGEST_PASS)
      throw new InputError('An export lasts at most 12 days a pass. Give a shorter --duration.');
    return { pass, passes, steps: encodeSteps(pass, passes > 1) };
  };

  const { pass, passes, steps } = await record(options.fps);
  const atLowerFps: Firmware['atLowerFps'][number][] = [];
  for (const fps of [options.fps / 2, options.fps / 4]) {
    const { length } = (await record(fps)).steps.bytes;
    if (length < (atLowerFps.at(-1)?.flashBytes ?? steps.bytes.length))
      atLowerFps.push({ fps, flashBytes: length });
  }
  const name = identifierFor(options.name);
  return {
    header: await writeHeader(name, pass, steps, passes),
    name,
    display: pass.display,
    flashBytes: steps.bytes.length,
    frames: pass.frames.length,
    duration: pass.length,
    passes,
    longestFrame: pass.frames.reduce((longest, { busTime }) => Math.max(longest, busTime), 0),
    atLowerFps,
    warnings: [...pass.warnings, plan.warning ?? [], ...warningsOf(pass, given)].flat(),
  };
}

/** Firmware reads nothing, so it has no refresh; each pass rewrites all in its place. */
function forFirmware(display: DisplayOptions): DisplayOptions {
  const { tiles, settings } = layOut(display);
  const output = tiles.find((tile) => !isChip(tile));
  if (output)
    throw new InputError(
      `${output.name} is no chip on I2C, which is all that firmware drives. Leave it out.`,
      { where: output.where },
    );
  const buses = new Set(tiles.filter(isChip).map(({ bus }) => bus));
  if (buses.size > 1)
    throw new InputError(
      `The display is on ${buses.size} buses, and an export drives one. Put it on one, or export each part.`,
    );
  const maxWrite = Math.min(costOf([...buses][0], settings).maxWrite, LONGEST_WRITE);
  return {
    ...display,
    refresh: 0,
    overload: 'drop',
    maxWrite,
    buses: display.buses?.map((bus) => ({ ...bus, maxWrite })),
  };
}

function warningsOf({ frames, length }: Pass, { overload }: DisplayOptions): string[] {
  const load = sum(frames.map(({ busTime }) => busTime)) / length;
  return [
    ...(load > 1 && length > 0
      ? [
          `It needs ${Math.round(100 * load)}% of the bus's time, so it would fall behind. Lower --fps, or raise --bus-speed.`,
        ]
      : []),
    ...(overload === 'prioritize' ? ['An export has whole frames, so it does not prioritize.'] : []),
  ];
}
