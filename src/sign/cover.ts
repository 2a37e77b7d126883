import { Framebuffer } from '../graphics/framebuffer.js';
import type { Rect } from '../graphics/geometry.js';
import { drawHeld, nextChangeOf } from '../timeline/layer-node.js';
import { Node } from '../timeline/node.js';
import type { Probe } from '../timeline/probe.js';
import { type CheckedTransition, TransitionPainter } from '../timeline/transition.js';

interface Showing {
  /** `undefined` for the scene beneath. */
  readonly node: Node | undefined;
  /** The time of its first frame, once it has had one. */
  origin?: number;
}

/** What a sign shows in place of its scene. It lies over the scene, and paints nothing while that has its turn. */
export class Cover extends Node {
  readonly duration = Infinity;
  readonly cycle = undefined;
  private readonly painter = new TransitionPainter();
  private readonly beneath: Framebuffer;
  private current: Showing = { node: undefined };
  private leaving: (Showing & { readonly transition: CheckedTransition }) | undefined;

  constructor(readonly bounds: Rect) {
    super();
    this.beneath = new Framebuffer(bounds[2], bounds[3]);
  }

  override get isOpaque(): boolean {
    return this.current.node !== undefined && (!this.leaving || this.leaving.node !== undefined);
  }

  /** From the next frame on. With `keepsTime`, the node goes on from where the one before was. */
  show(node: Node | undefined, transition?: CheckedTransition, keepsTime = false): void {
    const { current } = this;
    this.leaving = transition && node !== current.node ? { ...current, transition } : undefined;
    this.current = { node, origin: keepsTime ? current.origin : undefined };
  }

  override retime(time: number): boolean {
    const origin = (this.current.origin ??= time);
    if (this.leaving && time >= origin + this.leaving.transition.duration) this.leaving = undefined;
    this.current.node?.retime(time - origin);
    return false;
  }

  draw(frame: Framebuffer, time: number, probe?: Probe): void {
    const { current, leaving, beneath } = this;
    if ((!current.node && !leaving) || probe?.standsIn(0, frame, this.bounds)) return;
    const painterOf =
      ({ node, origin = time }: Showing) =>
      (target: Framebuffer): void => {
        if (!node) return target.copy(beneath);
        target.clear();
        drawHeld(node, target, time - origin);
      };
    if (!leaving) return painterOf(current)(frame);
    beneath.copy(frame);
    frame.clear();
    this.painter.draw(
      frame,
      leaving.transition,
      time - (current.origin ?? time),
      painterOf(leaving),
      painterOf(current),
    );
  }

  nextChange(time: number): number {
    const { node, origin = time } = this.current;
    return this.leaving ? time : origin + nextChangeOf(node, time - origin);
  }
}
