import { writeFile } from 'node:fs/promises';
import { InputError } from '../../src/base/errors.js';
import { fileError } from '../../src/base/files.js';
import type { Flags } from '../flags.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { guardOutputs } from '../output-file.js';
import { Film, formatOf } from '../picture/film.js';
import { Rehearsal } from '../rehearsal.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { progressDisplay } from '../terminal/progress.js';
import { Totals, describeBreath, describeFailure, describeWall, seconds } from '../terminal/status.js';
import { traceTo } from '../trace-file.js';

export async function render(inputs: readonly string[], flags: Flags): Promise<void> {
  const { output } = flags;
  const format = output === undefined ? undefined : formatOf(output);
  const options = playOptionsFrom(flags);
  const refuseOverwriting = guardOutputs(output, flags.trace);
  const display = await displayOptionsFrom(flags);
  const scene = await sceneFrom(inputs, flags, { live: false });

  const progress = progressDisplay();
  let finishTrace: (() => void) | undefined;
  const onLoaded = (): void => {
    progress.finish();
    refuseOverwriting();
    finishTrace = traceTo(flags.trace, wall);
  };
  const rehearsal = new Rehearsal(
    scene,
    display,
    { ...options, onProgress: progress.update },
    { offline: true, onLoaded },
  );
  const { wall, playback } = rehearsal;
  const film = format && new Film(wall, format, { avoidDark: flags.duration === undefined });
  const totals = new Totals();
  const firstHeard = new Map<string, number>();
  let hasFailed = false;
  playback.frames$.subscribe((frame) => totals.add(frame));
  playback.stats$.subscribe(({ breaths }) => {
    for (const news of breaths.map(describeBreath))
      firstHeard.set(news, firstHeard.get(news) ?? playback.time);
  });
  playback.errors$.subscribe((error) => {
    hasFailed = true;
    console.error(`ledloom: ${describeFailure(error)}`);
  });

  const length = await rehearsal.run(film).finally(() => {
    progress.finish();
    finishTrace?.();
  });
  if (film && output !== undefined) {
    await writeFile(output, await film.encode(length)).catch((error: unknown) =>
      Promise.reject(fileError(output, error)),
    );
  }
  const lines = [describeWall(wall), totals.describe(length)];
  for (const [news, time] of firstHeard) lines.push(time < 1 ? news : `From ${seconds(time)}: ${news}`);
  const standIn = film?.standIn;
  if (standIn) {
    lines.push(
      `It ends dark, so the PNG shows its brightest moment, at ${seconds(standIn.at)}. --duration picks another.`,
    );
  }
  if (output === undefined && flags.trace === undefined) lines.push('For a picture, add -o FILE.gif.');
  console.log(lines.join('\n'));
  if (hasFailed) throw new InputError('The result lacks what failed. Mend it; LEDLOOM_DEBUG=1 shows where.');
}
