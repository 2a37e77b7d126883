import { InputError } from '../base/errors.js';
import type { Transfer } from '../bus/trace.js';
import type { DisplayOutline } from '../display/display.js';
import type { DisplayOptions } from '../display/options.js';
import type { Playback } from '../player/playback.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect.js';

/** The writes of one frame. Times are in ms. */
export interface RecordedFrame {
  readonly time: number;
  readonly busTime: number;
  readonly transfers: readonly Transfer[];
}

export interface Pass {
  readonly display: DisplayOutline;
  readonly startUp: readonly Transfer[];
  /** Those that send anything. */
  readonly frames: readonly RecordedFrame[];
  readonly length: number;
  readonly warnings: readonly string[];
}

const MOST_BYTES = 16 * 2 ** 20;

/** Plays a scene in virtual time. With `loops`, the first frame counts on nothing, so that it can follow the last. */
export async function recordPass(
  scene: Effect,
  display: DisplayOptions,
  options: PlayOptions,
  loops: boolean,
): Promise<Pass> {
  const run = new VirtualRun(scene, display, options, { instant: true, chips: 'none' });
  const { wall, playback } = run;
  const startUp: Transfer[] = [];
  const frames: RecordedFrame[] = [];
  const warnings: string[] = [];
  const starting = wall.transfers$.subscribe((transfer) => startUp.push(transfer));
  playback.warnings$.subscribe((warning) => warnings.push(warning));
  playback.errors$.subscribe((error) =>
    playback.fail(new InputError(`${error.message} Mend it, as the export would lack it.`)),
  );
  playback.deliveries$.subscribe(({ transfers, frameTime }) => {
    if (transfers.length > 0) frames.push({ time: wall.scheduler.now(), busTime: frameTime, transfers });
    if (playback.totals.bytes > MOST_BYTES)
      playback.fail(
        new InputError('The export is over the limit of 16 MB. Give a shorter --duration or a lower --fps.'),
      );
  });
  await playback.ready;
  starting.unsubscribe();
  if (loops) for (const tile of wall.tiles) tile.loseState();
  const length = await run.play();
  refuseLive(playback);
  const { width, height, color, chips, buses } = wall;
  return { display: { width, height, color, chips, buses }, startUp, frames, length, warnings };
}

export function refuseLive({ screen }: Playback): void {
  if (screen.scene?.traits.isLive)
    throw new InputError(
      'The scene follows live values or a stream, which firmware would not have. Put constants or keyframes in their place.',
    );
  if (screen.scene?.traits.readsDate)
    throw new InputError(
      'The scene shows the time of day, which would stand at that of the export. Give its clock a "from", or leave it out.',
    );
}
