import { InputError, firstLineOf } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { count } from '../../base/words.js';
import type { Effect } from '../effect/effect.js';
import { LayerError } from '../effect/layer-error.js';
import { turnLengthOf } from '../nodes/lengths.js';
import { type Loaded, loadApart } from '../nodes/loaded.js';
import type { LayerStage } from '../effect/stage.js';

export interface Slide {
  readonly content: Loaded;
  readonly index: number;
  readonly length: number;
}

/** The first slide that loaded from some index on, if any, and the errors of the slides before it. */
interface Search {
  readonly slide: Slide | undefined;
  readonly faults: ReadonlyMap<number, unknown>;
}

/** While no slide loads, a few are tried again after this many ms. */
const RETRY_INTERVAL = 1000;
const SLIDES_A_RETRY = 16;

const BREATH_VETO = 'It is in a slide show. Put it in a sequence.';

/** Loads the slides of a slideshow, one at a time and one ahead, and remembers how long each turned out to be. */
export class SlideLoader {
  /** Each slide's length: 0 if it failed to load, and `stillDuration` until it has been loaded. */
  private readonly lengths: Float64Array;
  private remaining: { from: number; length: number } | undefined;
  /** The search that is under way or done, from an index on. */
  private ahead: { from: number; search?: Search } | undefined;
  /** Set while a slide is due and none loads, as when their folder is away. */
  private outage: { retryAt: number; retries: number } | undefined;

  constructor(
    private readonly effects: readonly Effect[],
    private readonly stage: LayerStage,
    private readonly stillDuration: number,
  ) {
    this.lengths = new Float64Array(effects.length).fill(stillDuration);
    stage.onStop(() => this.endOutage());
  }

  /** Fails, with the first slide's fault, only if no slide loads. */
  async first(): Promise<Slide> {
    const search = await this.search(0);
    if (!search.slide) throw search.faults.get(0);
    this.skip(search);
    this.loadFrom(search.slide.index + 1);
    return search.slide;
  }

  /** The first slide that loads from an index on. If that is not ready, it starts loading and this gives `undefined`. */
  take(index: number): Slide | undefined {
    const { from, search } = this.ahead ?? {};
    if (!search) return undefined;
    const { slide } = search;
    if (slide && (from === index || slide.index === index)) {
      this.endOutage('The slides are back.');
      this.loadFrom(slide.index + 1);
      return slide;
    }
    slide?.content.release();
    if (slide) this.loadFrom(index);
    else this.waitOut(search, index);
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
    while (index < last && start + this.lengths[index] <= time) {
      start += this.lengths[index];
      index++;
    }
    return { index, start };
  }

  private loadFrom(from: number, searching = this.search(from)): void {
    const ahead: SlideLoader['ahead'] = { from: from % this.effects.length };
    this.ahead = ahead;
    this.stage.loadAhead(
      searching.then((search) => {
        // If no slide loads, their folder is probably away, so none is skipped. Virtual time cannot wait for it.
        if (search.slide || this.stage.context.player.isVirtual) this.skip(search);
        ahead.search = search;
      }),
    );
  }

  private waitOut({ faults }: Search, index: number): void {
    const { context, name } = this.stage;
    if (!this.outage) {
      const [cause] = faults.values();
      const problem = `None of its ${count(this.effects.length, 'slide')} can be loaded, so it waits for them. ${firstLineOf(cause)}`;
      context.log.beginFault(this, new LayerError(name, new InputError(problem, { cause })));
      this.outage = { retryAt: context.display.elapsed() + RETRY_INTERVAL, retries: 0 };
    }
    const { retryAt, retries } = this.outage;
    if (context.display.elapsed() < retryAt) return;
    this.outage = { retryAt: context.display.elapsed() + RETRY_INTERVAL, retries: retries + 1 };
    // There may be thousands of slides, so try only a few. If one loads, go on from where the show stopped.
    const sample = this.search(index + retries * SLIDES_A_RETRY, SLIDES_A_RETRY);
    this.loadFrom(
      index,
      sample.then((search) => {
        search.slide?.content.release();
        return search.slide ? this.search(index) : search;
      }),
    );
  }

  private endOutage(recovery?: string): void {
    if (this.outage) this.stage.context.log.endFault(this, recovery);
    this.outage = undefined;
  }

  private async search(from: number, most = Infinity): Promise<Search> {
    const { effects, stage, stillDuration } = this;
    const faults = new Map<number, unknown>();
    while (faults.size < Math.min(most, effects.length) && !stage.context.subscription.closed) {
      const index = (from + faults.size) % effects.length;
      try {
        const content = await loadApart(effects[index], stage, { breaths: [], breathVeto: BREATH_VETO });
        return { slide: { content, index, length: turnLengthOf(content.node, stillDuration) }, faults };
      } catch (fault) {
        faults.set(index, fault);
      }
    }
    return { slide: undefined, faults };
  }

  /** Marks the slides that failed to load as skipped, and records the length of the one that loaded. */
  private skip({ slide, faults }: Search): void {
    for (const [index, fault] of faults) {
      this.lengths[index] = 0;
      this.stage.warn(`Skipped ${firstLineOf(fault)}`);
    }
    if (slide) this.lengths[slide.index] = slide.length;
    this.remaining = undefined;
  }
}
