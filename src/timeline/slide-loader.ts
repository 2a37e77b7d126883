import { firstLineOf } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import type { Effect } from './effect.js';
import { type LoadedApart, loadApart } from './load-apart.js';
import { turnOf } from './sequence.js';
import type { LayerStage } from './stage.js';

export interface Slide extends LoadedApart {
  readonly index: number;
  readonly length: number;
}

/** Loads the slides of a slideshow, one at a time and one ahead, and remembers how long each turned out to be. */
export class SlideLoader {
  /** 0 for one that failed, and a still's for one that has not been loaded. */
  private readonly lengths: Float64Array;
  private remaining: { from: number; length: number } | undefined;
  /** The first slide that loads from an index on, once it has. */
  private ahead: { from: number; slide?: Slide } | undefined;

  constructor(
    private readonly effects: readonly Effect[],
    private readonly stage: LayerStage,
    private readonly stillDuration: number,
  ) {
    this.lengths = new Float64Array(effects.length).fill(stillDuration);
  }

  /** Fails, with the first slide's fault, only if no slide loads. */
  async first(): Promise<Slide> {
    const faults: unknown[] = [];
    const slide = await this.firstFrom(0, (fault) => faults.push(fault));
    if (!slide) throw faults[0];
    for (const fault of faults) this.tell(fault);
    this.begin(slide.index + 1);
    return slide;
  }

  /** The first slide that loads from an index on, if that is ready. If not, it will be. */
  take(index: number): Slide | undefined {
    const { from, slide } = this.ahead ?? {};
    if (slide && (from === index || slide.index === index)) {
      this.begin(slide.index + 1);
      return slide;
    }
    if (slide || !this.ahead) {
      slide?.release();
      this.begin(index);
    }
    return undefined;
  }

  /** How long the slides from an index on take together. */
  lengthFrom(from: number): number {
    if (this.remaining?.from !== from) this.remaining = { from, length: sum(this.lengths.subarray(from)) };
    return this.remaining.length;
  }

  estimateTurn(time: number): { index: number; start: number } {
    const last = this.lengths.findLastIndex((length) => length > 0);
    let [index, start] = [0, 0];
    while (index < last && start + this.lengths[index] <= time) start += this.lengths[index++];
    return { index, start };
  }

  private begin(from: number): void {
    const ahead: SlideLoader['ahead'] = (this.ahead = { from: from % this.effects.length });
    const loading = this.firstFrom(from, (fault) => this.tell(fault));
    this.stage.loadAhead(loading.then((slide) => (ahead.slide = slide)));
  }

  private async firstFrom(from: number, onFault: (fault: unknown) => void): Promise<Slide | undefined> {
    const { effects, stage } = this;
    for (let tried = 0; tried < effects.length && !stage.context.subscription.closed; tried++) {
      const index = (from + tried) % effects.length;
      const loaded = await loadApart(effects[index], stage).catch((fault: unknown) => void onFault(fault));
      const length = loaded ? (turnOf(loaded.node, this.stillDuration) ?? this.stillDuration) : 0;
      this.lengths[index] = length;
      this.remaining = undefined;
      if (loaded) return { ...loaded, index, length };
    }
    return undefined;
  }

  private tell(fault: unknown): void {
    this.stage.warn(`Skipped ${firstLineOf(fault)}`);
  }
}
