import type { Framebuffer } from '../graphics/framebuffer.js';
import type { Rect } from '../graphics/geometry.js';
import type { Clip } from './effect.js';
import type { Probe } from './probe.js';

/** A clip of the engine's own, which can also draw for a probe. */
export abstract class Node implements Clip {
  abstract readonly duration: number;
  abstract readonly cycle: number | undefined;
  abstract readonly bounds: Rect;
  /** Whether its lengths may change while it plays, as with live text. */
  readonly isElastic: boolean = false;
  /** Named times, to seek to. */
  readonly labels = new Map<string, number>();

  abstract draw(frame: Framebuffer, time: number, probe?: Probe): void;
  abstract nextChange(time: number): number;

  /** Brings the lengths of an elastic node up to date at a time, leaving the past as it was. Says whether any changed. */
  retime(_time: number): boolean {
    return false;
  }

  /** Whether nothing beneath it shows at present, so that that need not be drawn. */
  get isOpaque(): boolean {
    return false;
  }

  /** How long it takes to show all that it has once; 0 for a still. */
  get onePass(): number {
    return this.onePlay ?? 0;
  }

  /** How long it takes to play once, where that is known. */
  get onePlay(): number | undefined {
    return this.cycle ?? (this.duration === Infinity ? undefined : this.duration);
  }
}
