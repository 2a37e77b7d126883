import type { Framebuffer } from '../graphics/framebuffer.js';
import type { Rect } from '../graphics/geometry.js';
import type { Breath } from '../timeline/breath/breath.js';
import { drawHeld, nextChangeOf } from '../timeline/layer-node.js';
import { Node } from '../timeline/node.js';
import type { Probe } from '../timeline/probe.js';
import { type CheckedTransition, TransitionPainter } from '../timeline/transition.js';
import type { LoadedScene } from './load-scene.js';

type Loaded = Pick<LoadedScene, 'node' | 'breaths' | 'subscription'>;

interface Showing extends Loaded {
  /** The player's time at which its own is 0. */
  origin: number;
}

interface Arrival {
  readonly at: number;
  readonly transition: CheckedTransition;
  readonly painter: TransitionPainter;
}

/**
 * All that is on a display, in the player's time: the scene, those it is taking over from, and layers added on
 * top. The player's time never jumps; seeking moves the scene within it.
 */
export class RootNode extends Node {
  readonly cycle = undefined;
  breaths: readonly Breath[] = [];
  /** The last is the current one. */
  private scenes: (Showing & LoadedScene & { arrival?: Arrival })[] = [];
  private overlays: Showing[] = [];

  constructor(readonly bounds: Rect) {
    super();
  }

  get current(): (Showing & LoadedScene) | undefined {
    return this.scenes[this.scenes.length - 1];
  }

  /** When the scene is over, and every added layer that has an end. */
  get duration(): number {
    let end = this.current ? endOf(this.current) : Infinity;
    for (const overlay of this.overlays) if (endOf(overlay) < Infinity) end = Math.max(end, endOf(overlay));
    return end;
  }

  swap(scene: LoadedScene, time: number, transition?: CheckedTransition): void {
    const arrival = transition && { at: time, transition, painter: new TransitionPainter() };
    this.scenes.push({ ...scene, origin: time, arrival });
    this.listBreaths();
    this.prune(time);
  }

  add(overlay: Loaded, time: number): void {
    this.overlays.push({ ...overlay, origin: time });
    this.listBreaths();
  }

  override retime(time: number): boolean {
    for (const { node, origin } of this.scenes) node.retime(time - origin);
    for (const { node, origin } of this.overlays) node.retime(time - origin);
    return false;
  }

  /** Lets go of scenes that have been taken over from, and of added layers that have ended or been removed. */
  prune(time: number): void {
    if (this.scenes.length < 2 && this.overlays.length === 0) return;
    const oldest = this.scenes.findLastIndex(({ arrival }) => !isArriving(arrival, time));
    const isOver = (overlay: Showing): boolean => overlay.subscription.closed || time >= endOf(overlay);
    if (oldest <= 0 && !this.overlays.some(isOver)) return;
    const gone = [...this.scenes.splice(0, Math.max(0, oldest)), ...this.overlays.filter(isOver)];
    for (const { subscription } of gone) subscription.unsubscribe();
    this.overlays = this.overlays.filter((overlay) => !isOver(overlay));
    this.listBreaths();
  }

  draw(frame: Framebuffer, time: number, probe?: Probe): void {
    if (!this.isCovered) this.drawScene(this.scenes.length - 1, frame, time, probe);
    for (const overlay of this.overlays) {
      const { node, origin } = overlay;
      if (time >= endOf(overlay) || probe?.standsIn(endOf(overlay) - time, frame, node.bounds)) continue;
      node.draw(frame, time - origin, probe);
    }
  }

  nextChange(time: number): number {
    if (this.scenes.some(({ arrival }) => isArriving(arrival, time))) return time;
    let soonest = this.current && !this.isCovered ? nextChangeIn(this.current, time) : Infinity;
    for (const overlay of this.overlays) soonest = Math.min(soonest, nextChangeIn(overlay, time));
    return soonest;
  }

  get isCovered(): boolean {
    return this.overlays.some(({ node }) => node.isOpaque);
  }

  private drawScene(index: number, frame: Framebuffer, time: number, probe?: Probe): void {
    const scene = this.scenes[index];
    const { node, origin, arrival } = scene;
    const paint = (target: Framebuffer): void => {
      // A scene's end is no change for the LEDs that it then leaves as they are, but a breath must stop there.
      if (time < endOf(scene) && probe?.standsIn(endOf(scene) - time, target, node.bounds)) return;
      drawHeld(node, target, time - origin, probe);
    };
    if (!isArriving(arrival, time) || index === 0) return paint(frame);
    if (probe?.standsIn(0, frame, this.bounds)) return;
    const paintEarlier = (target: Framebuffer): void => this.drawScene(index - 1, target, time, probe);
    arrival.painter.draw(frame, arrival.transition, time - arrival.at, paintEarlier, paint);
  }

  private listBreaths(): void {
    this.breaths = [...this.scenes, ...this.overlays].flatMap(({ breaths }) => breaths);
  }
}

function endOf({ origin, node }: Showing): number {
  return origin + node.duration;
}

function nextChangeIn(showing: Showing, time: number): number {
  const local = time - showing.origin;
  if (local >= showing.node.duration) return Infinity;
  return Math.min(endOf(showing), time + (nextChangeOf(showing.node, local) - local));
}

function isArriving(arrival: Arrival | undefined, time: number): arrival is Arrival {
  return arrival !== undefined && time < arrival.at + arrival.transition.duration;
}
