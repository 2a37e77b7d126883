import type { Framebuffer } from '../graphics/framebuffer.js';
import { type Rect, wholeOf } from '../graphics/geometry.js';
import { type Inputs, checkFields } from '../options/fields.js';
import { time } from '../options/numbers.js';
import { refuse } from '../options/option.js';
import { type Effect, checkEffect } from './effect.js';
import { drawHeld, nextChangeOf } from './layer-node.js';
import { Node } from './node.js';
import { INSTANT } from './passes.js';
import type { Probe } from './probe.js';
import { type Slide, SlideLoader } from './slide-loader.js';
import type { LayerStage } from './stage.js';

const slideshowFields = {
  stillDuration: time({ positive: true })
    .default(5000)
    .about('How long a slide stays that has no end and no loop.'),
};

/** How long a slideshow's stills stay. */
export type SlideshowOptions = Inputs<typeof slideshowFields>;

/**
 * Plays effects in turn, like `sequence`, but loads each only while the one before it shows. So it starts at
 * once and keeps memory flat, however many there are. One that cannot be loaded is skipped, with a warning.
 */
export function slideshow(slides: readonly Effect[], options: SlideshowOptions = {}): Effect {
  if (!Array.isArray(slides) || slides.length === 0)
    refuse('A slideshow', 'a list of one or more effects', slides);
  const effects = slides.map((slide) => checkEffect(slide, 'slideshow'));
  const { stillDuration } = checkFields(slideshowFields, options, 'slideshow');
  return {
    name: 'slideshow',
    async load(stage) {
      const loader = new SlideLoader(effects, stage as LayerStage, stillDuration);
      return new SlideshowNode(loader, await loader.first(), wholeOf(stage));
    },
  };
}

/** While a slide is late, the slideshow is lengthened in steps of this many ms. */
const WAITING_STEP = 250;
/** A time further than this past the end of a slide was sought, and did not just come. */
const LONGEST_LAG = 1000;

/** Its length is an estimate, which each load improves. A slide that is late holds the one before, and loses nothing. */
class SlideshowNode extends Node {
  readonly cycle = undefined;
  override readonly isElastic = true;
  duration: number;
  /** Whose turn it is, and since when. */
  private turn: { index: number; start: number };
  private isWaiting = false;

  constructor(
    private readonly loader: SlideLoader,
    private shown: Slide,
    readonly bounds: Rect,
  ) {
    super();
    this.turn = { index: shown.index, start: 0 };
    this.duration = loader.lengthFrom(shown.index);
  }

  override retime(time: number): boolean {
    const { loader, duration } = this;
    this.turn = this.turnAt(time);
    if (this.turn.index !== this.shown.index) {
      const slide = loader.take(this.turn.index);
      // Where all the rest has failed, the loader has come round to the start.
      const index = slide && slide.index >= this.turn.index ? slide.index : this.turn.index;
      this.turn = { index, start: this.isWaiting || !slide ? time : this.turn.start };
      if (slide) this.show(slide);
    }
    this.isWaiting = this.turn.index !== this.shown.index;
    this.duration = this.turn.start + loader.lengthFrom(this.turn.index);
    if (!this.isWaiting) this.shown.node.retime(time - this.turn.start);
    return this.duration !== duration;
  }

  draw(frame: Framebuffer, time: number, probe?: Probe): void {
    if (probe?.standsIn(this.nextChange(time) - time, frame, this.bounds)) return;
    const { node, length } = this.shown;
    drawHeld(node, frame, this.isWaiting ? length - INSTANT : time - this.turn.start);
  }

  nextChange(time: number): number {
    if (this.isWaiting) return time + WAITING_STEP;
    const local = time - this.turn.start;
    return time + Math.min(nextChangeOf(this.shown.node, local), this.shown.length) - local;
  }

  private turnAt(time: number): SlideshowNode['turn'] {
    const { loader, turn } = this;
    const end = turn.start + (this.isWaiting ? WAITING_STEP : this.shown.length);
    if (time < turn.start || time > end + LONGEST_LAG) return loader.estimateTurn(time);
    const isOver = !this.isWaiting && time >= end && loader.lengthFrom(turn.index + 1) > 0;
    return isOver ? { index: turn.index + 1, start: end } : turn;
  }

  private show(slide: Slide): void {
    this.shown.release();
    this.shown = slide;
  }
}
