import { setTimeout as sleep } from 'node:timers/promises';
import { oneAtATime, settlesWithin } from '../src/base/pending.js';
import { type Effect, Framebuffer, type Rect } from '../src/index.js';
import { loadEffect } from '../src/timeline/layer/layer.js';
import { Node, type Part } from '../src/timeline/nodes/node.js';
import type { Probe } from '../src/timeline/nodes/probe.js';
import { LayerStage } from '../src/timeline/effect/stage.js';
import { OverBudget, Overrun, type SharedBudget } from './budget.js';
import { RequestBudget } from './request-budget.js';

/** A slow frame adds a strike, a very slow one three, and a quick one removes one. A busy machine causes a few. */
const MOST_STRIKES = 5;
/** The time of the first trial frame, in ms: early, but past a start that may show nothing. */
const FIRST_TRIAL = 29.9;

/** Trial frames queue, so that those of many requests do not add up to one long stall. */
const inTurn = oneAtATime();

/**
 * Holds an effect from a request to the limits. If it is over one while it loads, the load fails. If that happens
 * later, the effect goes blank and `onOverrun` is called.
 */
export function budgeted(
  effect: Effect,
  shared: SharedBudget,
  onOverrun: (error: OverBudget) => void,
  place?: string,
): Effect {
  return {
    name: effect.name,
    async load(given) {
      const stage = LayerStage.of(given);
      const budget = new RequestBudget(shared, stage, stage.context.subscription, place);
      let node: BudgetedNode | undefined = undefined;
      const loading = loadEffect(
        effect,
        stage.with({
          budget,
          log: {
            ...stage.context.log,
            error: (error) =>
              node && error.cause instanceof OverBudget
                ? node.takeOff(error.cause)
                : stage.context.log.error(error),
          },
        }),
      );
      const { loadTime, frameTime } = shared.limits;
      if (!(await settlesWithin(loading, loadTime)))
        throw new Overrun(
          `This takes more than ${Math.round(loadTime / 1000)} s to load. Use smaller files.`,
        );
      node = new BudgetedNode(await loading, budget, frameTime, onOverrun);
      await node.refuseIfSlow(new Framebuffer(stage.width, stage.height));
      return node;
    },
  };
}

/** Times all that a node does. Any of it can be slow: live text is laid out when it is first asked about. */
class BudgetedNode extends Node {
  readonly bounds: Rect;
  override readonly isElastic: boolean;
  private strikes = 0;
  private overrun: OverBudget | undefined;
  /** Until the trial frames are over, an overrun fails the load and `onOverrun` is not called. */
  private isAccepted = false;

  constructor(
    private readonly content: Node,
    private readonly budget: RequestBudget,
    private readonly frameTime: number,
    private readonly onOverrun: (error: OverBudget) => void,
  ) {
    super();
    this.bounds = content.bounds;
    this.isElastic = content.isElastic;
    for (const [label, time] of content.labels) this.labels.set(label, time);
  }

  get duration(): number {
    return this.content.duration;
  }

  get cycle(): number | undefined {
    return this.content.cycle;
  }

  override get onePass(): number {
    return this.content.onePass;
  }

  override get parts(): readonly Part[] {
    return [{ node: this.content, start: 0, end: this.duration }];
  }

  override retime(time: number): boolean {
    return this.isElastic && this.timed(() => this.content.retime(time)) === true;
  }

  paint(frame: Framebuffer, time: number, probe?: Probe): void {
    const { strikes } = this;
    this.timed(() => this.content.paint(frame, time, probe));
    if (this.strikes === strikes) this.strikes = Math.max(0, strikes - 1);
  }

  nextChange(time: number): number {
    return this.timed(() => this.content.nextChange(time)) ?? Infinity;
  }

  /** Draws early frames until one is quick, or the content has too many strikes. */
  async refuseIfSlow(frame: Framebuffer): Promise<void> {
    for (let time = FIRST_TRIAL; !this.isAccepted; time *= 2 / 3) {
      const { strikes } = this;
      await inTurn(async () => {
        const began = performance.now();
        this.paint(frame, Math.min(time, this.duration / 2));
        // A rest of the same length lets frames and waiting requests through.
        await sleep(performance.now() - began);
      });
      if (this.overrun) throw this.overrun;
      this.isAccepted = this.strikes <= strikes;
    }
  }

  takeOff(error: OverBudget): void {
    if (this.overrun) return;
    this.overrun = error;
    // Deferred, since the listener changes what shows, and a frame is being drawn.
    if (this.isAccepted) queueMicrotask(() => this.onOverrun(error));
  }

  /** Returns `undefined` if the content has been taken off. */
  private timed<T>(work: () => T): T | undefined {
    if (this.overrun) return undefined;
    this.budget.resetWork();
    const began = { wall: performance.now(), cpu: process.cpuUsage() };
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      this.takeOff(error);
      return undefined;
    } finally {
      if (performance.now() - began.wall > this.frameTime)
        this.strike(process.cpuUsage(began.cpu).user / 1000);
    }
  }

  /** Goes by CPU time, since a frame that only waited for a busy machine is not the content's fault. */
  private strike(cpuTime: number): void {
    const { frameTime } = this;
    if (cpuTime > frameTime / 2) this.strikes += cpuTime > 2 * frameTime ? 3 : 1;
    if (this.strikes >= MOST_STRIKES)
      this.takeOff(
        new Overrun(`A frame of this takes more than ${Math.round(frameTime)} ms to draw. Make it simpler.`),
      );
  }
}
