import type { Budget } from '../src/base/budget.js';
import { settlesWithin } from '../src/base/pending.js';
import { type Effect, Framebuffer, InputError, type Rect, type Stage } from '../src/index.js';
import { loadEffect } from '../src/timeline/layer/layer.js';
import { Node, type Part } from '../src/timeline/nodes/node.js';
import type { Probe } from '../src/timeline/nodes/probe.js';
import { LayerStage } from '../src/timeline/effect/stage.js';
import { OverBudget, Overrun, type SharedBudget } from './budget.js';
import { TimeoutError } from './run-with-timeout.js';

/** What one request may have. */
export const LAYER_LIMITS = {
  /** A row or a column loads its layers twice, and each time counts. */
  layers: 100,
  /** The pixels of all layers together, in displays. */
  area: 50,
  speed: 100,
};

/** A layer may keep this many pictures of its size, for its fade, its mask, its transform and its filters. */
const BYTES_A_PIXEL = 6 * 16;
/** A slow frame is a strike, one that is cut off three, and a quick one takes one back. A busy machine causes a few. */
const MOST_STRIKES = 5;
/** In ms of the content's time: early, but past a start that may show nothing. */
const FIRST_TRIAL = 29.9;

/**
 * An effect from a request, held to the budget. What is over it at loading is refused. What overruns later goes
 * blank, and `onOverrun` hears why.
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
      const { subscription } = stage.context;
      const owner = { place };
      let node: BudgetedNode | undefined = undefined;
      const budget: Budget = {
        reserve(what, cost, key) {
          const giveBack = shared.reserve(what, cost, key, owner);
          const teardown = (): void => {
            giveBack();
            subscription.remove(teardown);
          };
          subscription.add(teardown);
          return teardown;
        },
        limitTime: (what, work) => shared.limitTime(what, work),
      };
      const loading = loadEffect(
        effect,
        stage.with({
          budget,
          onLayer: layerCheck(stage, budget),
          log: {
            ...stage.context.log,
            error: (error) =>
              node && error.cause instanceof OverBudget
                ? node.takeOff(error.cause)
                : stage.context.log.error(error),
          },
        }),
      );
      const { loadTime } = shared.limits;
      if (!(await settlesWithin(loading, loadTime)))
        throw new Overrun(
          `This takes more than ${Math.round(loadTime / 1000)} s to load. Use smaller files.`,
        );
      node = new BudgetedNode(await loading, shared, onOverrun);
      await node.refuseIfSlow(new Framebuffer(stage.width, stage.height));
      return node;
    },
  };
}

function layerCheck(display: Stage, budget: Budget): (layer: Stage) => void {
  let [layers, area] = [0, 0];
  return ({ width, height, speed }) => {
    layers++;
    area += width * height;
    if (layers > LAYER_LIMITS.layers)
      throw new InputError(`There are more than ${LAYER_LIMITS.layers} layers. Use fewer.`);
    if (area > LAYER_LIMITS.area * display.width * display.height)
      throw new InputError(
        `The layers cover the display more than ${LAYER_LIMITS.area} times. Use fewer, or smaller regions.`,
      );
    if (speed > LAYER_LIMITS.speed)
      throw new InputError(`The speed is over the limit of ${LAYER_LIMITS.speed}. Lower it.`);
    budget.reserve('A layer', { bytes: BYTES_A_PIXEL * width * height });
  };
}

/** Times all that a node does. Any of it can be slow: live text is laid out when it is first asked about. */
class BudgetedNode extends Node {
  readonly bounds: Rect;
  override readonly isElastic: boolean;
  private strikes = 0;
  /** Whether its last frame was cut off. */
  private isTorn = false;
  private overrun: OverBudget | undefined;
  /** Until it has loaded, an overrun refuses it, and is no news to anyone else. */
  private isAccepted = false;

  constructor(
    private readonly content: Node,
    private readonly budget: SharedBudget,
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
    this.isTorn = true;
    this.timed(() => {
      this.content.paint(frame, time, probe);
      this.isTorn = false;
    });
    if (this.strikes === strikes) this.strikes = Math.max(0, strikes - 1);
  }

  nextChange(time: number): number {
    if (this.overrun) return Infinity;
    return this.isTorn ? time : (this.timed(() => this.content.nextChange(time)) ?? time);
  }

  /** Draws early frames until one is quick, or it has had its strikes. */
  async refuseIfSlow(frame: Framebuffer): Promise<void> {
    for (let time = FIRST_TRIAL; !this.isAccepted; time *= 2 / 3) {
      const { strikes } = this;
      await this.budget.slices.trial(() => this.paint(frame, Math.min(time, this.duration / 2)));
      if (this.overrun) throw this.overrun;
      this.isAccepted = this.strikes <= strikes;
    }
  }

  takeOff(error: OverBudget): void {
    if (this.overrun) return;
    this.overrun = error;
    // Not in the middle of the frame that it has spoilt.
    if (this.isAccepted) queueMicrotask(() => this.onOverrun(error));
  }

  /** Gives nothing for work that is cut off. */
  private timed<T>(work: () => T): T | undefined {
    if (this.overrun) return undefined;
    const { frameTime } = this.budget.limits;
    const began = { wall: performance.now(), cpu: process.cpuUsage() };
    let result: T | undefined;
    let strikes = 1;
    try {
      result = this.budget.slices.run(work);
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
      strikes = 3;
    }
    if (performance.now() - began.wall <= frameTime) return result;
    // Time for which the system held the process up is not the content's.
    if (process.cpuUsage(began.cpu).user / 1000 > frameTime / 2) this.strikes += strikes;
    if (this.strikes >= MOST_STRIKES)
      this.takeOff(
        new Overrun(`A frame of this takes more than ${Math.round(frameTime)} ms to draw. Make it simpler.`),
      );
    return result;
  }
}
