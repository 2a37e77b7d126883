import { Subscription } from '../base/rxjs.js';
import { isChip } from '../display/tile-layout.js';
import type { Wall } from '../display/wall.js';
import type { Breath } from '../timeline/breath/breath.js';
import type { Effect } from '../timeline/effect.js';
import { layer, loadEffect } from '../timeline/layer.js';
import type { Node } from '../timeline/node.js';
import { LayerStage, type SceneContext } from '../timeline/stage.js';

export interface LoadedScene {
  /** What plays: the effect, repeated if so asked. */
  readonly node: Node;
  /** The effect itself. */
  readonly content: Node;
  readonly breaths: readonly Breath[];
  /** Ends its live values. */
  readonly subscription: Subscription;
  /** Whether it follows anything from outside. */
  readonly isLive: () => boolean;
  readonly readsDate: () => boolean;
  /** Whether darkness is no news: it waits for live values, or has warned of something already. */
  readonly mayStayDark: () => boolean;
}

export type SceneListeners = Pick<
  SceneContext,
  | 'values'
  | 'isPaused'
  | 'onProgress'
  | 'onLiveValue'
  | 'onLivePicture'
  | 'onError'
  | 'onWarning'
  | 'onLoadAhead'
  | 'isOnChip'
>;

const MOST_WARNINGS = 100;

/**
 * Loads an effect for a display, without touching the LEDs. Its subscriptions belong to `owner` from the first
 * moment, so that stopping during a load leaves none behind.
 */
export async function loadScene(
  effect: Effect,
  wall: Wall,
  listeners: SceneListeners,
  owner: Subscription,
  loop?: number,
): Promise<LoadedScene> {
  const { width, height, color, scheduler, layout } = wall;
  const subscription = new Subscription();
  owner.add(subscription);
  const breaths: Breath[] = [];
  let [isLive, readsDate] = [false, false];
  const warned = new Set<string>();
  const breathStep =
    Math.max(0, ...layout.tiles.filter(isChip).map(({ grid }) => grid.breathStep ?? 0)) || undefined;
  const stage = new LayerStage({
    width,
    height,
    color,
    regions: layout.regions,
    breathStep,
    subscription,
    breaths,
    now() {
      readsDate = true;
      return wall.timeOfDay();
    },
    elapsed: () => scheduler.now(),
    ...listeners,
    onLiveSource: () => (isLive = true),
    onError(error) {
      warned.add(error.message);
      listeners.onError(error);
    },
    onWarning(message, where) {
      const warning = where === undefined ? message : `${where}: ${message}`;
      if (warned.has(warning) || warned.size >= MOST_WARNINGS) return;
      warned.add(warning);
      listeners.onWarning(
        warned.size < MOST_WARNINGS ? warning : `${warning} Further warnings are left out.`,
      );
    },
  });
  const rest = {
    breaths,
    subscription,
    isLive: () => isLive,
    readsDate: () => readsDate,
    mayStayDark: () => isLive || warned.size > 0,
  };
  try {
    const content = await loadEffect(effect, stage);
    const loopsByItself = loop === Infinity && content.duration === Infinity;
    if (loop === undefined || loopsByItself || content.onePlay === undefined) {
      return { node: content, content, ...rest };
    }
    const node = await loadEffect(layer({ name: effect.name, load: () => content }, { repeat: loop }), stage);
    return { node, content, ...rest };
  } catch (error) {
    subscription.unsubscribe();
    throw error;
  }
}
