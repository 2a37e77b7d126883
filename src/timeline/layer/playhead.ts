import { lerp } from '../../base/numbers.js';
import { INSTANT, NUDGE, TIME_EPSILON } from '../../base/time.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect } from '../../graphics/geometry.js';
import { time } from '../../options/numbers.js';
import { optionOf } from '../../options/option.js';
import { type Animated, animatable } from '../motion/animatable.js';
import type { Track } from '../motion/keyframes.js';
import { Node, paintHeld } from '../nodes/node.js';
import type { Probe } from '../nodes/probe.js';
import { type Repetition, STILL } from '../nodes/repetition.js';
import type { LayerStage } from '../effect/stage.js';

/** Other time options jump between keyframes. A playhead moves smoothly between them. */
export const playheadOption = animatable(optionOf<number>({ ...time().kind, mix: lerp }), 0);

const BREATH_VETO = 'Its layer has a playhead.';

/** An effect whose time is set from outside. It has no end and no cues, as its time does not pass. */
export class PlayheadNode extends Node {
  readonly duration = Infinity;
  readonly cycle = undefined;
  readonly bounds: Rect;
  override readonly isElastic: boolean;

  private constructor(
    private readonly effect: Node,
    private readonly playhead: Track<number>,
    /** Glides and transitions inside the effect, which go on while its time stands still. */
    private readonly motions: readonly (() => boolean)[],
  ) {
    super();
    this.bounds = effect.bounds;
    this.isElastic = effect.isElastic;
  }

  /** The layer's stage tracks the playhead, so that the layer knows when it moves. The effect gets a stage of its own. */
  static async load(
    playhead: Animated<number>,
    load: (stage: LayerStage) => Promise<Node>,
    stage: LayerStage,
  ): Promise<Node> {
    const motions: (() => boolean)[] = [];
    const onClockMotion = (isMoving: () => boolean): void => {
      motions.push(isMoving);
      stage.context.onClockMotion?.(isMoving);
    };
    const effect = await load(stage.with({ onClockMotion, breathVeto: BREATH_VETO }));
    return new PlayheadNode(effect, stage.track(playhead), motions);
  }

  /** The layer already accounts for the playhead's motion, so this node adds none. */
  override get repetition(): Repetition {
    return STILL;
  }

  override retime(time: number): boolean {
    this.effect.retime(this.effectTime(time));
    return false;
  }

  paint(frame: Framebuffer, time: number, probe?: Probe): void {
    if (!probe?.standsIn(this.nextChange(time) - time, frame, this.bounds))
      paintHeld(this.effect, frame, this.effectTime(time));
  }

  nextChange(time: number): number {
    return this.motions.some((isMoving) => isMoving()) ? time : Infinity;
  }

  private effectTime(time: number): number {
    const at = Math.max(0, this.playhead.at(time));
    const { cycle = Infinity } = this.effect;
    // At the end of a loop it shows the last picture and not the first: a full battery is not an empty one.
    const isAtEnd = at > NUDGE && (at + TIME_EPSILON) % cycle < 2 * TIME_EPSILON;
    return isAtEnd ? at - INSTANT : at + TIME_EPSILON;
  }
}
