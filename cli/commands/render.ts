import { writeFile } from 'node:fs/promises';
import { fileError } from '../../src/base/files.js';
import type { Flags } from '../flags.js';
import { sceneFrom } from '../input/scene-from-input.js';
import { guardOutputs } from '../output-file.js';
import { Film, formatOf } from '../picture/film.js';
import { Rehearsal } from '../rehearsal.js';
import { displayOptionsFrom, playOptionsFrom } from '../settings.js';
import { progressDisplay } from '../terminal/progress.js';
import { Totals, describeBreath, describeWall } from '../terminal/status.js';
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
  const film = format && new Film(wall, format);
  const totals = new Totals();
  const news = new Set<string>();
  playback.frames$.subscribe((frame) => totals.add(frame));
  playback.stats$.subscribe(({ breaths }) => breaths.forEach((breath) => news.add(describeBreath(breath))));
  playback.errors$.subscribe((error) => console.error(`ledloom: ${error.message}`));

  const length = await rehearsal.run(film).finally(() => {
    progress.finish();
    finishTrace?.();
  });
  if (film && output !== undefined) {
    await writeFile(output, await film.encode(length)).catch((error: unknown) =>
      Promise.reject(fileError(output, error)),
    );
    if (format === 'png' && film.endsDark)
      news.add('A PNG shows the last picture, which is dark. --duration picks another moment.');
  }
  console.log([describeWall(wall), totals.describe(length), ...news].join('\n'));
}
