import { isDeepStrictEqual } from 'node:util';
import { Subject } from '../base/rxjs.js';
import type { DisplayOptions } from '../display/options.js';
import { type Emulation, type Wall, wallOf } from '../display/wall.js';
import { withoutOrigins } from '../options/written.js';
import type { Effect } from '../timeline/effect.js';
import { Playback } from './playback.js';
import type { PlayOptions } from './player.js';

interface Showing {
  readonly scene: Effect;
  readonly display: DisplayOptions;
  readonly playback: Playback;
}

/** A scene on a display of its own, either of which can be replaced. After a bad one, the last good one plays on. */
export class ReloadablePlayer {
  /** Each playback, with its display, before they start. */
  readonly playbacks$ = new Subject<Playback>();
  /** Settles when a scene comes to its end or fails, and not when it is replaced. */
  readonly finished: Promise<void>;
  private showing: Showing | undefined;
  private starting: Playback | undefined;
  private settle!: (outcome: Promise<void>) => void;
  private isClosed = false;

  constructor(
    private readonly options: PlayOptions,
    private readonly emulation?: Emulation,
  ) {
    this.finished = new Promise((resolve) => (this.settle = resolve));
  }

  /** The latest one. There is none before the first `show`. */
  get playback(): Playback {
    return this.starting as Playback;
  }

  /** One call at a time. */
  async show(scene: Effect, display: DisplayOptions): Promise<void> {
    const before = this.showing;
    if (before && isDeepStrictEqual(withoutOrigins(display), withoutOrigins(before.display))) {
      await before.playback.swap(scene);
      this.showing = { ...before, scene };
      return;
    }
    const wall = wallOf(display, this.emulation);
    // The new display may want the same chips, so the old one has to let go first.
    this.showing = undefined;
    await before?.playback.wall.close();
    try {
      await this.start(scene, display, wall);
    } catch (error) {
      const restored =
        before && this.start(before.scene, before.display, wallOf(before.display, this.emulation));
      await restored?.catch(() => this.settle(restored));
      throw error;
    }
  }

  async close(keep = false): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.starting?.stop(), this.starting?.wall.close({ keep })]);
  }

  private async start(scene: Effect, display: DisplayOptions, wall: Wall): Promise<void> {
    if (this.isClosed) return;
    const playback = (this.starting = new Playback(scene, wall, this.options));
    this.playbacks$.next(playback);
    await playback.ready;
    this.showing = { scene, display, playback };
    const passOn = (): unknown => this.showing?.playback === playback && this.settle(playback.finished);
    playback.finished.then(passOn, passOn);
  }
}
