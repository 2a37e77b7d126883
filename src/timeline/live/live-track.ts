import { isDeepStrictEqual } from 'node:util';
import type { Track } from '../motion/keyframes.js';
import type { SceneContext } from '../effect/scene-context.js';

/** A value that comes from outside, and jumps. */
export class LiveTrack<T> implements Track<T> {
  /** When the value last changed, on the player's clock. It is -Infinity for the first value, and after a seek. */
  private changedAt = -Infinity;

  constructor(
    private value: T,
    private readonly context: Pick<SceneContext, 'player' | 'subscription'>,
    /** The layer's speed relative to the player's clock. */
    private readonly speed: number,
  ) {
    context.subscription.add(context.player.seeks$.subscribe(() => (this.changedAt = -Infinity)));
  }

  moveTo(value: T, isFirst: boolean): void {
    if (!isFirst && !isDeepStrictEqual(value, this.value)) this.changedAt = this.context.player.clock.time;
    this.value = value;
  }

  at(): T {
    return this.value;
  }

  nextChange(): number {
    return Infinity;
  }

  since(time: number): number {
    const age = Math.max(0, this.context.player.clock.frameTime - this.changedAt) * this.speed;
    return Math.max(0, time - age);
  }
}
