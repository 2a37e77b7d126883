import { Subscription } from '../base/rxjs.js';
import type { Effect } from './effect.js';
import { loadEffect } from './layer.js';
import type { Node } from './node.js';
import { LayerStage, type SceneContext } from './stage.js';

/** An effect that comes and goes while its scene plays. */
export interface LoadedApart {
  readonly node: Node;
  /** Ends its live values. */
  readonly release: () => void;
}

/** Loads an effect that can be let go of before its scene ends. Its breaths stay in software. */
export async function loadApart(
  effect: Effect,
  stage: LayerStage,
  changes: Partial<SceneContext> = {},
): Promise<LoadedApart> {
  const subscription = new Subscription();
  stage.context.subscription.add(subscription);
  const context = { ...stage.context, ...changes, subscription, breaths: [] };
  const release = (): void => subscription.unsubscribe();
  try {
    return {
      node: await loadEffect(effect, new LayerStage(context, stage, stage.speed, stage.name, stage.where)),
      release,
    };
  } catch (error) {
    release();
    throw error;
  }
}
