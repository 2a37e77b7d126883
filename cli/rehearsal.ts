import { VirtualTimeScheduler } from 'rxjs';
import { layOut } from '../src/display/layout.js';
import type { DisplayOptions } from '../src/display/options.js';
import { type Emulation, Wall } from '../src/display/wall.js';
import { Playback, type PlaybackExtras } from '../src/player/playback.js';
import type { PlayOptions } from '../src/player/player.js';
import type { Effect } from '../src/timeline/effect.js';
import { type Film, SHORTEST_FRAME } from './picture/film.js';
import { progressDisplay } from './terminal/progress.js';

/** How much of a scene without an end is played, in ms. */
const ENDLESS_DURATION = 10_000;

/** A scene played in virtual time, as fast as it can be, with no bus: once through unless told otherwise. */
export class Rehearsal {
  readonly wall: Wall;
  readonly playback: Playback;
  private readonly scheduler = new VirtualTimeScheduler();

  constructor(
    scene: Effect,
    display: DisplayOptions,
    options: PlayOptions,
    extras: PlaybackExtras & { emulation?: Emulation },
  ) {
    this.wall = new Wall(layOut({ ...display, emulate: true, scheduler: this.scheduler }), extras.emulation);
    const loop = options.loop ?? (options.duration === undefined ? 1 : undefined);
    this.playback = new Playback(
      scene,
      this.wall,
      { ...options, loop },
      { endlessDuration: ENDLESS_DURATION, ...extras },
    );
  }

  /** Plays to the end, onto `film` if given, and tells how many ms of the scene that was. */
  async run(film?: Film): Promise<number> {
    const { playback, scheduler } = this;
    await playback.ready;
    if (film) this.record(film);
    scheduler.flush();
    await playback.finished;
    return scheduler.now();
  }

  private record(film: Film): void {
    const { playback, scheduler, wall } = this;
    let next: { unsubscribe(): void } | undefined;
    const shoot = (): void => {
      next?.unsubscribe();
      try {
        const snapshot = wall.snapshot();
        film.add(scheduler.now(), snapshot);
        // A breath on the chip moves between frames.
        if (snapshot.pixels.some((pixel) => pixel?.breathing))
          next = scheduler.schedule(shoot, SHORTEST_FRAME);
      } catch (error) {
        playback.fail(error);
      }
    };
    playback.frames$.subscribe(shoot);
    playback.onStop(() => {
      shoot();
      next?.unsubscribe();
    });
  }
}

/** Loads a scene and draws its first frame, to find what is wrong with it before any bus or file is touched. */
export async function tryLoading(scene: Effect, display: DisplayOptions): Promise<void> {
  const progress = progressDisplay();
  await new Rehearsal(scene, display, { duration: 0, onProgress: progress.update }, {})
    .run()
    .finally(progress.finish);
}
