import { InputError } from '../base/errors.js';
import { INSTANT } from '../base/time.js';
import { quote } from '../base/words.js';
import type { ChipState } from '../chips/chip.js';
import type { ChipTile } from '../display/sending/chip-tile.js';
import type { PlayOptions } from '../player/player.js';
import { type Source, SourceRun } from './source.js';
import { type ChipGain, type Frame, StepWriter } from './step-writer.js';
import { type Steps, splitLength } from './steps.js';

/** A stretch of a scene, as steps. Its first frame counts on nothing that the chips hold. Times are in ms. */
export interface Pass {
  readonly steps: Steps;
  /** The picture at its very end, which gives way to the next pass's first, if one follows. */
  readonly closing: Steps;
  /** Its last picture, counting on nothing. */
  readonly last: Steps;
  readonly length: number;
  /** Those that send anything. */
  readonly frames: number;
  readonly busTime: number;
  readonly longestFrame: number;
  readonly longestWrite: number;
  readonly warnings: readonly string[];
}

export interface Stretch extends Pick<PlayOptions, 'duration' | 'loop'> {
  /** The scene's time at which it begins. */
  readonly from?: number;
}

export interface Recorder {
  readonly fps: number;
  /** Whether it may start a breath while another picture shows, which must not go dark on the way. */
  readonly easesIntoBreath: boolean;
}

export const MOST_BYTES = 16 * 2 ** 20;
/** The player tells early from late by half the range of its counter. */
const LONGEST_PASS = 2 ** 30;

export function tooLarge(): InputError {
  return new InputError('The export is over the limit of 16 MB. Give a shorter --duration or a lower --fps.');
}

/** Plays a stretch in virtual time. */
export async function recordPass(
  source: Source,
  stretch: Stretch,
  { fps, easesIntoBreath }: Recorder,
): Promise<Pass> {
  const opening = easesIntoBreath ? await openingOf(source, stretch) : undefined;
  const { run, chips } = await begin(source, { ...stretch, fps });
  const { wall, playback } = run;
  const writer = new StepWriter(source.target);
  const tally = { frames: 0, busTime: 0, longestFrame: 0 };
  // A frame's place among the steps depends on the length, if it comes in the last ms.
  const held: { time: number; frame: Frame }[] = [];
  const release = (isDue: (time: number) => boolean, latest = Infinity): void => {
    while (held.length > 0 && isDue(held[0].time)) {
      const [{ time, frame }] = held.splice(0, 1);
      writer.waitUntil(Math.min(Math.round(time), latest));
      writer.addFrame(frame);
    }
  };
  if (opening) held.push({ time: 0, frame: wholeFrame(chips, opening) });
  let lastGains = opening && gainsOf(chips, opening);
  playback.deliveries$.subscribe(({ transfers, frameTime }) => {
    if (transfers.length === 0) return;
    const now = wall.scheduler.now();
    release((time) => time < now - 1);
    const gains = gainsOf(chips, shownOn(chips));
    // With ledloom_brightness the chips may hold other duties than the drivers believe, until the gain changes.
    const isWhole = chips.some(
      ({ layout: { address } }) => gains.get(address)?.gain !== (lastGains?.get(address)?.gain ?? 1),
    );
    const frame = isWhole ? wholeFrame(chips) : { writes: transfers, gains: lastGains ? undefined : gains };
    lastGains = gains;
    held.push({ time: now, frame });
    tally.frames++;
    tally.busTime += frameTime;
    tally.longestFrame = Math.max(tally.longestFrame, frameTime);
    if (playback.totals.bytes > MOST_BYTES) playback.fail(tooLarge());
  });
  const length = await run.play();
  if (length > LONGEST_PASS)
    throw new InputError('An export lasts at most 12 days a pass. Give a shorter --duration.');
  const stray = [...run.followed].find((name) => !Object.hasOwn(source.values, name));
  if (stray !== undefined)
    throw new InputError(
      `A slide follows ${quote(stray)}, but loads too late to vary. Fix it with --value ${stray}=….`,
    );

  const { whole } = splitLength(length);
  release((time) => time === 0 || time < length - INSTANT, whole);
  writer.waitUntil(whole);
  const steps = writer.take();
  release(() => true, whole);
  const last = new StepWriter(source.target);
  last.addFrame(wholeFrame(chips));
  const longestWrite = Math.max(writer.longestWrite, last.longestWrite);
  return {
    ...tally,
    warnings: run.warnings,
    steps,
    closing: writer.take(),
    last: last.take(),
    length,
    longestWrite,
  };
}

/** A run that is ready for its first frame, with drivers that know nothing of their chips. */
async function begin(
  source: Source,
  { from, ...options }: Stretch & Pick<PlayOptions, 'fps'>,
): Promise<{ run: SourceRun; chips: readonly ChipTile[] }> {
  const run = new SourceRun(source, options);
  const { wall, playback } = run;
  playback.errors$.subscribe((error) =>
    playback.fail(new InputError(`${error.message} Mend it, as the export would lack it.`)),
  );
  if (from) playback.seek(from);
  await playback.ready;
  for (const tile of wall.tiles) tile.loseState();
  return { run, chips: wall.tiles as readonly ChipTile[] };
}

/**
 * A driver that starts a breath on a chip in an unknown state first switches all LEDs off. So the first picture goes
 * ahead, without its breaths. This gives that picture, if it has any.
 */
async function openingOf(source: Source, stretch: Stretch): Promise<ChipState[] | undefined> {
  const { run, chips } = await begin(source, { ...stretch, duration: 0 });
  await run.play();
  const isBreathing = chips.some(({ isBreathing }) => isBreathing);
  return isBreathing ? chips.map(({ shown }) => ({ ...shown, breath: undefined })) : undefined;
}

/** The writes that bring chips from any state to these states. */
function wholeFrame(chips: readonly ChipTile[], states = shownOn(chips)): Frame {
  const writes = chips.flatMap(({ driver, layout: { address } }, index) => {
    driver.forget();
    return driver.update(states[index]).writes.map((bytes) => ({ address, bytes }));
  });
  return { writes, gains: gainsOf(chips, states) };
}

function shownOn(chips: readonly ChipTile[]): ChipState[] {
  return chips.map(({ shown }) => shown);
}

function gainsOf(chips: readonly ChipTile[], states: readonly ChipState[]): Map<number, ChipGain> {
  return new Map(
    states.map(({ currentStep, gain = 1 }, at) => [chips[at].layout.address, { currentStep, gain }]),
  );
}
