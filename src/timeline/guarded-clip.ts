import { InputError } from '../base/errors.js';
import { quote } from '../base/words.js';
import type { Framebuffer } from '../graphics/framebuffer.js';
import { type Rect, intersect, wholeOf } from '../graphics/geometry.js';
import type { Clip } from './effect.js';
import { Node } from './node.js';
import type { Probe } from './probe.js';
import type { LayerStage } from './stage.js';

/** An effect's clip, with defaults for what it leaves out, and unable to stop the scene by throwing. */
export class GuardedClip extends Node {
  readonly duration: number;
  readonly cycle: number | undefined;
  readonly bounds: Rect;
  override readonly isElastic: boolean;
  private pass = 0;
  private readonly report: (error: unknown) => void;

  constructor(
    private readonly clip: Clip,
    stage: LayerStage,
  ) {
    super();
    if (typeof (clip as Partial<Clip> | undefined)?.draw !== 'function') {
      throw new InputError(
        `The load function of "${stage.name}" gave ${quote(clip)}. Return { draw(frame, time) { … } }.`,
      );
    }
    for (const length of [clip.duration, clip.cycle]) {
      if (length !== undefined && !(length > 0)) {
        throw new InputError(
          `"${stage.name}" says that it lasts ${quote(length)}. Give milliseconds above 0.`,
        );
      }
    }
    this.duration = clip.duration ?? Infinity;
    this.cycle = clip.cycle;
    this.bounds = intersect(clip.bounds ?? wholeOf(stage), wholeOf(stage));
    this.report = stage.reporter();
    this.isElastic = 'onePass' in clip;
    this.retime();
  }

  override get onePass(): number {
    return this.onePlay ?? this.pass;
  }

  override retime(): boolean {
    const { onePass = 0 } = this.clip;
    const before = this.pass;
    this.pass = Number.isFinite(onePass) ? onePass : 0;
    return this.pass !== before;
  }

  draw(frame: Framebuffer, time: number, probe?: Probe): void {
    if (probe?.standsIn(this.nextChange(time) - time, frame, this.bounds)) return;
    try {
      this.clip.draw(frame, time);
    } catch (error) {
      this.report(error);
    }
  }

  nextChange(time: number): number {
    try {
      const next = this.clip.nextChange?.(time) ?? time;
      return next > time ? next : time;
    } catch (error) {
      this.report(error);
      return time;
    }
  }
}
