import { Subscription } from '../base/rxjs.js';
import type { LoadedScene } from '../player/load-scene.js';
import type { Playback } from '../player/playback.js';
import type { Effect } from '../timeline/effect.js';
import type { Node } from '../timeline/node.js';
import { turnOf } from '../timeline/sequence.js';

/** The effect of a page or a notification, loaded for a playback. */
export class Content {
  private constructor(
    readonly effect: Effect,
    private readonly duration: number | undefined,
    private readonly loaded: LoadedScene,
  ) {}

  /** It loops, for as long as it is given. */
  static async load(effect: Effect, duration: number | undefined, playback: Playback): Promise<Content> {
    const loaded = await playback.load(effect, new Subscription(), Infinity);
    return new Content(effect, duration, loaded);
  }

  get node(): Node {
    return this.loaded.node;
  }

  /** It may grow while live text shows. */
  lengthOf(stillDuration: number): number {
    return this.duration ?? turnOf(this.loaded.content, stillDuration) ?? stillDuration;
  }

  /** The same for another playback. */
  reload(playback: Playback): Promise<Content> {
    return Content.load(this.effect, this.duration, playback);
  }

  release(): void {
    this.loaded.subscription.unsubscribe();
  }
}
