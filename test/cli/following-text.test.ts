import { text } from 'ledloom/effects';
import { Subject } from 'rxjs';
import { expect, it, vi } from 'vitest';
import { liveInputsFrom } from '../../cli/input/live-inputs.js';
import { sceneFrom } from '../../cli/input/scene-from-input.js';
import { staged } from '../support/stage.js';

const lines$ = new Subject<string>();
vi.mock('../../cli/input/standard-input.js', () => ({ latestLine: () => lines$ }));

const lineAt = (time: number) => `Request ${time} served`;

/** Feeds `--text -` a new line every half second, and gives its picture at the end. */
async function busyUntil(end: number, ...set: string[]) {
  const { art } = await staged(
    await sceneFrom([], { text: '-', set }, { live: true, liveInputs: liveInputsFrom({}) }),
    16,
    7,
  );
  for (let time = 0; time <= end; time += 500) {
    lines$.next(lineAt(time));
    art(time);
  }
  return art(end);
}

const alone = (line: string) => staged(text(line), 16, 7);

it('a busy log lets a line finish its pass, and then shows the newest', async () => {
  const first = await alone(lineAt(0));
  expect(await busyUntil(4010)).toBe(first.art(4010));
  const end = first.node.cycle!;
  const newest = await alone(lineAt(Math.ceil(end / 500) * 500));
  expect(await busyUntil(end + 4010)).toBe(newest.art(4010));
});

it('--set restart=true starts each line at once', async () => {
  expect(await busyUntil(4400, 'restart=true')).toBe((await alone(lineAt(4000))).art(400));
});
