import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapCodeStatistics } from 'node:v8';
import { type Effect, layer, openDisplay, play, stack } from 'ledloom';
import { breathe, comet, image, meter, text } from 'ledloom/effects';
import { Observable, VirtualTimeScheduler, interval, map } from 'rxjs';
import { collectGarbage } from './collect-garbage.js';
import { checkGoal, printTable } from './report.js';
import { CAT, WORDS } from './scenes.js';

const FRAMES = 1_000_000;
const SAMPLES = 5;
const SCENE_TIME = 6000;

type Sample = Record<'frames' | 'swaps' | 'data' | 'code' | 'handles' | 'subscriptions', number>;

/** A million frames on the emulator in virtual time, with scene swaps, added layers, live values and faults. */
export async function soak(): Promise<void> {
  const scheduler = new VirtualTimeScheduler();
  let subscriptions = 0;
  const live$ = new Observable<number>((subscriber) => {
    subscriptions++;
    subscriber.add(() => subscriptions--);
    return interval(50, scheduler)
      .pipe(map((tick) => (tick % 20) / 20))
      .subscribe(subscriber);
  });
  const scenes: Effect[] = [
    stack(comet(), layer(meter(live$), { region: [0, 11, 16, 1] })),
    stack(
      layer(breathe(), { region: [0, 10, 16, 2] }),
      layer(text(WORDS, { speed: 60 }), { region: [0, 0, 16, 9] }),
    ),
    stack(image(CAT), layer(text(live$), { opacity: live$ })),
  ];

  const display = await openDisplay({ scheduler });
  const player = play(scenes[0], display);
  let [frames, swaps] = [0, 0];
  player.frames$.subscribe(() => frames++);
  player.errors$.subscribe();
  const samples: Sample[] = [];
  while (samples.length < SAMPLES) {
    for (const scene of scenes) {
      await player.swap(scene, 'crossfade');
      await player.add(layer(text(live$), { duration: 500 })).ready;
      display.chips[0].emulator?.failWrite({ after: swaps++ % 50, keep: 1 });
      scheduler.maxFrames = scheduler.now() + SCENE_TIME;
      scheduler.flush();
    }
    if (frames < ((samples.length + 1) * FRAMES) / SAMPLES) continue;
    // Buffers are freed after the collection that finds them, on another thread.
    for (let round = 0; round < 3; round++) {
      collectGarbage();
      await sleep(100);
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const handles = process.getActiveResourcesInfo().length + scheduler.actions.length;
    // V8 keeps optimising functions that run once a swap, long after the start. That is no leak.
    const code = getHeapCodeStatistics().code_and_metadata_size;
    samples.push({ frames, swaps, data: heapUsed + arrayBuffers - code, code, handles, subscriptions });
  }
  await display.close();

  const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(2)} MB`;
  printTable(
    ['frames', 'swaps', 'heap and buffers', 'compiled code', 'handles and timers', 'subscriptions'],
    samples.map((sample) => [
      sample.frames.toLocaleString('en'),
      sample.swaps,
      megabytes(sample.data),
      megabytes(sample.code),
      sample.handles,
      sample.subscriptions,
    ]),
  );
  const [first, last] = [samples[0], samples[SAMPLES - 1]];
  checkGoal(
    `memory is flat: ${(last.data / first.data).toFixed(3)} of the first sample`,
    last.data < 1.05 * first.data,
  );
  checkGoal(
    'handles and subscriptions are flat',
    last.handles <= first.handles && last.subscriptions <= first.subscriptions,
  );
  checkGoal(`closing leaves no subscription: ${subscriptions}`, subscriptions === 0);
}
