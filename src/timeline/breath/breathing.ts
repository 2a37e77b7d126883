import { InputError } from '../../base/errors.js';
import type { BreathPhase, BreathTiming } from '../../chips/breath-program.js';
import type { Color } from '../../graphics/color.js';
import { wholeOf } from '../../graphics/geometry.js';
import type { Clip, Stage } from '../effect/effect.js';
import type { Track } from '../motion/keyframes.js';
import { LayerStage } from '../effect/stage.js';
import { BreathNode } from './node.js';
import { isWithin, nearestTiming, scaleTiming, spellTiming } from './timing.js';

/** What `breathing` needs. The `breathe` effect documents each. */
export interface BreathingOptions extends BreathTiming {
  readonly color: Track<Color>;
  readonly from: BreathPhase;
  readonly cycles: number;
  readonly end: 'dark' | 'lit';
  readonly handoff: 'auto' | 'never' | 'snap' | 'require';
  readonly tolerance: number;
}

const NO_CHIP = 'No chip of this display has auto breath; TM2673 and TM2677 do.';

/** A clip that the engine knows to be a breath, and hands to the chip wherever the LEDs would look the same. */
export function breathing(options: BreathingOptions, stage: Stage): Clip {
  const { name, context } = LayerStage.of(stage);
  const { timing, veto } = fitToChips(options, stage.speed, context.display.breathStep);
  if (veto && options.handoff === 'require') {
    throw new InputError(`Layer "${name}" requires the hand-off, which cannot be done. ${veto}`);
  }
  const shape = { timing, from: options.from, cycles: options.cycles, endsLit: options.end === 'lit' };
  const breath = { layer: name, shape, veto: veto ?? context.breathVeto };
  context.breaths.push(breath);
  return new BreathNode(breath, options.color, wholeOf(stage), () => context.player.isOnChip(breath));
}

/** The whole layer takes the chip's timing, so that LEDs drawn in software keep step with those on the chip. */
function fitToChips(
  { rise, hold, fall, rest, handoff, tolerance }: BreathingOptions,
  speed: number,
  breathStep: number | undefined,
): { timing: BreathTiming; veto?: string } {
  const timing = { rise, hold, fall, rest };
  if (handoff === 'never') return { timing, veto: 'It has "handoff: never".' };
  if (breathStep === undefined) return { timing, veto: NO_CHIP };
  const nearest = scaleTiming(nearestTiming(scaleTiming(timing, 1 / speed), breathStep), speed);
  if (handoff === 'snap' || isWithin(timing, nearest, tolerance)) return { timing: nearest };
  const veto =
    `Its timing is more than ${Math.round(tolerance * 100)}% from the chip's steps. ` +
    `Use ${spellTiming(nearest)}, or set "handoff: snap".`;
  return { timing, veto };
}
