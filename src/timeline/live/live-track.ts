import { isDeepStrictEqual } from 'node:util';
import type { Track } from '../motion/keyframes.js';
import type { SceneContext } from '../effect/scene-context.js';

/** A value that comes from outside, and jumps. */
export class LiveTrack<T> implements Track<T> {
  /** On the player's clock. The first value has always been there, and so has any from before a seek. */
  private changedAt = -Infinity;

  constructor(
    private value: T,
    private readonly context: Pick<SceneContext, 'clock' | 'seeks$' | 'subscription'>,
    /** The layer's ms for each of the player's. */
    private readonly speed: number,
  ) {
    context.subscription.add(context.seeks$?.subscribe(() => (this.changedAt = -Infinity)));
  }

  moveTo(value: T, isFirst: boolean): void {
    if (!isFirst && !isDeepStrictEqual(value, this.value)) this.changedAt = this.context.clock.time;
    this.value = value;
  }

  at(): T {
    return this.value;
  }

  nextChange(): number {
    return Infinity;
  }

  since(time: number): number {
    const age = Math.max(0, this.context.clock.frameTime - this.changedAt) * this.speed;
    return Math.max(0, time - age);
  }
}
