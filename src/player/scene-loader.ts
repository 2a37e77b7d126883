import { Subject, Subscription } from '../base/rxjs.js';
import type { Wall } from '../display/wall.js';
import type { Effect } from '../timeline/effect/effect.js';
import { LayerError } from '../timeline/effect/layer-error.js';
import { LoadedScene, type PlayerContext } from './load-scene.js';

export interface LoadOptions {
  readonly loop?: number | undefined;
  /** Changes to the context that all scenes get. */
  readonly context?: Partial<PlayerContext>;
  /** What ends it besides its last release. */
  readonly subscription?: Subscription;
}

/** Loads scenes for a player, and keeps all that are alive fit for its display. */
export class SceneLoader {
  private readonly alive = new Set<LoadedScene>();

  constructor(
    private readonly context: PlayerContext,
    /** Ends every scene, those that are still loading too. */
    private readonly owner: Subscription,
    private readonly wallNow: () => Wall,
  ) {}

  /** For the player's display, even if that changes meanwhile. */
  async load(effect: Effect, options: LoadOptions = {}): Promise<LoadedScene> {
    let wall = this.wallNow();
    const scene = await this.loadFor(wall, effect, options);
    while (wall !== this.wallNow()) {
      wall = this.wallNow();
      await this.reload(scene);
    }
    return this.adopt(scene);
  }

  /** For a display that the player may move to. If it does, `adopt` the scene. */
  loadFor(
    wall: Wall,
    effect: Effect,
    { loop, context, subscription = new Subscription() }: LoadOptions,
  ): Promise<LoadedScene> {
    this.owner.add(subscription);
    return LoadedScene.load(
      { effect, loop, context: { ...this.context, ...context, seeks$: new Subject() } },
      wall,
      subscription,
    );
  }

  adopt(scene: LoadedScene): LoadedScene {
    this.alive.add(scene);
    scene.subscription.add(() => this.alive.delete(scene));
    return scene;
  }

  /** Call when the display has changed. */
  async reloadAll(): Promise<void> {
    await Promise.all([...this.alive].map((scene) => this.reload(scene)));
  }

  private async reload(scene: LoadedScene): Promise<void> {
    await scene
      .reload(this.wallNow())
      .catch((error: unknown) =>
        this.context.onError(new LayerError(scene.order.effect.name ?? 'layer', error)),
      );
  }
}
