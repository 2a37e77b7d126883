import { type Color, dimmed } from '../../graphics/color.js';
import { breathCurve } from '../../graphics/duty-tables.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect } from '../../graphics/geometry.js';
import type { Track } from '../motion/keyframes.js';
import { Node } from '../nodes/node.js';
import type { Probe } from '../nodes/probe.js';
import type { Repetition } from '../nodes/repetition.js';
import { type Breath, lengthOf, momentOf } from './breath.js';
import { periodOf } from './timing.js';

/** A fill that rises, holds, falls and rests exactly as a chip's auto breath does. */
export class BreathNode extends Node {
  readonly duration: number;
  readonly cycle: number | undefined;
  private readonly length: number;

  constructor(
    private readonly breath: Breath,
    private readonly color: Track<Color>,
    readonly bounds: Rect,
    /** Whether chips draw every LED of it, so that it need not wake the clock. */
    private readonly isOnChip: () => boolean,
  ) {
    super();
    const { shape } = breath;
    this.length = lengthOf(shape);
    this.duration = shape.endsLit ? Infinity : this.length;
    this.cycle = shape.endsLit && this.length < Infinity ? this.length : undefined;
  }

  override get repetition(): Repetition {
    const { length, breath } = this;
    return length < Infinity
      ? { from: length, period: 0 }
      : { from: 0, period: periodOf(breath.shape.timing) };
  }

  paint(frame: Framebuffer, time: number, probe?: Probe): void {
    const forced = time < this.length ? probe?.lightOf(this.breath, time) : undefined;
    frame.fill(dimmed(this.color.at(time), forced ?? this.lightAt(time)));
  }

  nextChange(time: number): number {
    if (time >= this.length) return Infinity;
    if (this.isOnChip()) return this.length;
    const { phase, until } = momentOf(this.breath.shape, time);
    return phase === 'hold' || phase === 'rest' ? time + until : time;
  }

  private lightAt(time: number): number {
    if (time >= this.length) return Number(this.breath.shape.endsLit);
    const { phase, since, until } = momentOf(this.breath.shape, time);
    if (phase === 'hold' || phase === 'rest') return Number(phase === 'hold');
    return breathCurve((phase === 'rise' ? since : until) / (since + until));
  }
}
