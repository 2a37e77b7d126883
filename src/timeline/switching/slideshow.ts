import { INSTANT } from '../../base/time.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { type Rect, wholeOf } from '../../graphics/geometry.js';
import { type Inputs, checkFields } from '../../options/fields.js';
import { time } from '../../options/numbers.js';
import { refuse } from '../../options/option.js';
import { type Cue, ifPlayed } from '../nodes/cue.js';
import { Deck } from './deck.js';
import { type Effect, checkEffect } from '../effect/effect.js';
import { Node } from '../nodes/node.js';
import type { Probe } from '../nodes/probe.js';
import { type Slide, SlideLoader } from './slide-loader.js';
import { LayerStage } from '../effect/stage.js';
import { type CheckedTransition, transition } from '../groups/transition.js';

export const slideshowFields = {
  stillDuration: time({ positive: true })
    .default(5000)
    .about('How long a slide stays that has no end and no loop.'),
  transition: transition.optional().about('How each slide takes over, in the first part of its own time.'),
};

/** How long a slideshow's stills stay, and how one slide gives way to the next. */
export type SlideshowOptions = Inputs<typeof slideshowFields>;

/**
 * Plays effects in turn, like `sequence`, but loads each only while the one before it shows. So it starts at
 * once and keeps memory flat, however many there are. One that cannot be loaded is skipped, with a warning; if
 * none can, it waits for them.
 *
 * @example
 * slideshow([icon('sun'), icon('moon')], { stillDuration: 1000, transition: 'crossfade' });
 */
export function slideshow(slides: readonly Effect[], options: SlideshowOptions = {}): Effect {
  if (!Array.isArray(slides) || slides.length === 0)
    refuse('A slideshow', 'a list of one or more effects', slides);
  const effects = slides.map((slide) => checkEffect(slide, 'slideshow'));
  const { stillDuration, transition } = checkFields(slideshowFields, options, 'slideshow');
  return {
    name: 'slideshow',
    async load(given) {
      const stage = LayerStage.of(given);
      const loader = new SlideLoader(effects, stage, stillDuration);
      return new SlideshowNode(loader, await loader.first(), transition, stage);
    },
  };
}

/** While a slide is late, the slideshow is lengthened in steps of this many ms. */
const WAITING_STEP = 250;
/** A time more than this many ms past the end of a slide comes from a seek, and not from normal play. */
const LONGEST_LAG = 1000;

/**
 * Decides which slide shows. Its length is an estimate that each load improves. A late slide still gets its full
 * time.
 */
class SlideshowNode extends Node {
  readonly cycle = undefined;
  readonly bounds: Rect;
  override readonly isElastic = true;
  duration: number;
  private readonly deck: Deck;
  private turn: { index: number; start: number };

  constructor(
    private readonly loader: SlideLoader,
    private shown: Slide,
    private readonly transition: CheckedTransition | undefined,
    private readonly stage: LayerStage,
  ) {
    super();
    this.bounds = wholeOf(stage);
    this.deck = new Deck(() => this.bounds, stage.context.player.clock);
    this.turn = { index: shown.index, start: 0 };
    this.duration = loader.lengthFrom(shown.index);
    this.deck.show(shown.content, 0);
    shown.content.release();
  }

  override retime(time: number): boolean {
    const { loader, deck, duration, isWaiting: hasWaited } = this;
    const turn = this.turnAt(time);
    if ((turn !== this.turn || hasWaited) && this.stage.context.player.clock.deferIfAhead()) return false;
    this.turn = turn;
    if (this.isWaiting) {
      const slide = loader.take(this.turn.index);
      // If all remaining slides failed to load, the loader has wrapped round to the first.
      const index = slide && slide.index >= this.turn.index ? slide.index : this.turn.index;
      this.turn = { index, start: hasWaited || !slide ? time : this.turn.start };
      if (slide) this.show(slide);
    } else if (this.turn.start !== deck.current?.origin) deck.show(this.shown.content, this.turn.start);
    this.duration = this.turn.start + loader.lengthFrom(this.turn.index);
    deck.retime(this.deckTime(time));
    return this.duration !== duration;
  }

  paint(frame: Framebuffer, time: number, probe?: Probe): void {
    if (!probe?.standsIn(this.nextChange(time) - time, frame, this.bounds))
      this.deck.paint(frame, this.deckTime(time));
  }

  nextChange(time: number): number {
    if (this.isWaiting) return time + WAITING_STEP;
    return Math.min(this.deck.nextChange(time), this.turn.start + this.shown.length);
  }

  override nextCue(time: number): Cue | undefined {
    const { deck, shown } = this;
    const origin = deck.current?.origin ?? 0;
    return ifPlayed(deck.nextCue(time), origin + shown.length, origin + shown.content.node.duration);
  }

  private get isWaiting(): boolean {
    return this.turn.index !== this.shown.index;
  }

  /** While the next slide is late, the one that shows stands at its last moment. */
  private deckTime(time: number): number {
    return this.isWaiting ? (this.deck.current?.origin ?? 0) + this.shown.length - INSTANT : time;
  }

  private turnAt(time: number): SlideshowNode['turn'] {
    const { loader, turn } = this;
    const end = turn.start + (this.isWaiting ? WAITING_STEP : this.shown.length);
    if (time < turn.start || time > end + LONGEST_LAG) return loader.estimateTurn(time);
    const isOver = !this.isWaiting && time >= end && loader.lengthFrom(turn.index + 1) > 0;
    return isOver ? { index: turn.index + 1, start: end } : turn;
  }

  private show(slide: Slide): void {
    const { deck, shown, turn } = this;
    // After a wait or a repeat, the slide that leaves is first moved to end where the new one starts.
    deck.show(shown.content, turn.start - shown.length);
    const wanted = this.stage.context.player.clock.isPaused ? undefined : this.transition;
    const transition = wanted && { ...wanted, duration: Math.min(wanted.duration, slide.length) };
    deck.show(slide.content, turn.start, { transition });
    slide.content.release();
    this.shown = slide;
  }
}
