import { Subscription } from '../../base/rxjs.js';
import type { Playable } from '../switching/deck.js';
import type { Effect } from '../effect/effect.js';
import { loadEffect } from '../layer/layer.js';
import type { Node } from './node.js';
import type { SceneContext } from '../effect/scene-context.js';
import type { LayerStage } from '../effect/stage.js';

/** A loaded effect with a reference count. Its loader holds the first reference, and the last release stops it. */
export class Loaded implements Playable {
  private references = 1;

  constructor(
    public node: Node,
    readonly subscription: Subscription,
  ) {}

  retain(): void {
    this.references++;
  }

  release(): void {
    this.references--;
    if (this.references === 0) this.subscription.unsubscribe();
  }
}

/** Loads an effect that can be stopped before its scene ends. */
export async function loadApart(
  effect: Effect,
  stage: LayerStage,
  changes: Partial<SceneContext> = {},
): Promise<Loaded> {
  const subscription = new Subscription();
  stage.context.subscription.add(subscription);
  try {
    return new Loaded(await loadEffect(effect, stage.with({ ...changes, subscription })), subscription);
  } catch (error) {
    subscription.unsubscribe();
    throw error;
  }
}
