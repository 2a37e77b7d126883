import type { Framebuffer } from '../../graphics/framebuffer.js';
import { type Rect, wholeOf } from '../../graphics/geometry.js';
import type { PlayerTime } from '../effect/scene-context.js';
import { type Cue, shifted } from '../nodes/cue.js';
import { Node, nextChangeFrom, paintHeld } from '../nodes/node.js';
import type { Probe } from '../nodes/probe.js';
import { type CheckedTransition, TransitionPainter } from '../groups/transition.js';

/** What a deck can show. The deck retains it for as long as any of it is in view. */
export interface Playable {
  readonly node: Node;
  retain?(): void;
  release?(): void;
}

/** One showing of some content. */
export interface Card<Content> {
  /** `undefined` shows nothing. */
  readonly content: Content | undefined;
  /** When it began to take over. */
  readonly since: number;
  readonly transition: CheckedTransition | undefined;
  /** When its content's own time is 0. */
  origin: number;
}

interface DeckSettings {
  /** Whether content that has come to its end stays in view. */
  readonly holdsLastPicture?: boolean;
  /** Changes that come faster than their transitions pile up. Beyond this many, a new one replaces the newest. */
  readonly mostCards?: number;
}

/**
 * What shows in one place, and what is still leaving it. Its owner says what is next and when; the deck draws the
 * transition, and lets go of what has gone. A change in mid-transition starts from the picture as it then is.
 */
export class Deck<Content extends Playable = Playable> extends Node {
  readonly duration = Infinity;
  readonly cycle = undefined;
  override readonly isElastic = true;
  /** The last is the current one, and the others are leaving. */
  readonly cards: Card<Content>[] = [];
  /** One for each depth, since an earlier transition is drawn inside a later one. */
  private readonly painters: TransitionPainter[] = [];
  private readonly settings: Required<DeckSettings>;

  constructor(
    private readonly boundsNow: () => Rect,
    private readonly clock: PlayerTime,
    { holdsLastPicture = true, mostCards = 8 }: DeckSettings = {},
  ) {
    super();
    this.settings = { holdsLastPicture, mostCards };
  }

  get bounds(): Rect {
    return this.boundsNow();
  }

  get current(): Card<Content> | undefined {
    return this.cards[this.cards.length - 1];
  }

  /** Shows `content` from `time` on. Its own time starts then too, unless an `origin` is given. */
  show(
    content: Content | undefined,
    time: number,
    { transition, origin = time }: { transition?: CheckedTransition; origin?: number } = {},
  ): void {
    content?.retain?.();
    this.dropGone(time);
    const replaced =
      transition?.duration && this.cards.length === this.settings.mostCards ? this.cards.pop() : undefined;
    this.cards.push({ content, since: replaced?.since ?? time, transition, origin });
    replaced?.content?.release?.();
    this.dropGone(time);
  }

  isInTransition(time: number): boolean {
    return this.cards.length > 1 && isArriving(this.cards[this.cards.length - 1], time);
  }

  override retime(time: number): boolean {
    this.dropGone(time);
    const { cards } = this;
    for (let index = 0; index < cards.length; index++) {
      const { content, origin } = cards[index];
      if (!content?.node.isElastic) continue;
      // The same content cannot show at two times, so if it both leaves and arrives, only its newest card updates it.
      if (cards.findLastIndex((card) => card.content === content) === index)
        content.node.retime(Math.max(0, time - origin));
    }
    return false;
  }

  paint(frame: Framebuffer, time: number, probe?: Probe): void {
    if (this.cards.length > 0) this.paintUpTo(this.cards.length - 1, frame, time, probe);
  }

  nextChange(time: number): number {
    if (this.isInTransition(time)) return time;
    const { current } = this;
    return current?.content ? nextChangeFrom(current.content.node, current.origin, time) : Infinity;
  }

  /** Only the current card has cues. Content that is leaving has none left. */
  override nextCue(time: number): Cue | undefined {
    const { current } = this;
    return current?.content && shifted(current.content.node.nextCue(time - current.origin), current.origin);
  }

  private dropGone(time: number): void {
    if (this.cards.length < 2) return;
    const arrived = this.cards.findLastIndex((card) => !isArriving(card, time));
    if (arrived <= 0 || this.clock.deferIfAhead()) return;
    for (const { content } of this.cards.splice(0, arrived)) content?.release?.();
  }

  private paintUpTo(index: number, frame: Framebuffer, time: number, probe?: Probe): void {
    const card = this.cards[index];
    if (index === 0 || !isArriving(card, time)) return this.paintCard(card, frame, time, probe);
    if (probe?.standsIn(0, frame, wholeOf(frame))) return;
    (this.painters[index] ??= new TransitionPainter()).draw(
      frame,
      card.transition,
      Math.max(0, time - card.since),
      (target) => this.paintUpTo(index - 1, target, time, probe),
      (target) => this.paintCard(card, target, time, probe),
    );
  }

  private paintCard(
    { content, origin }: Card<Content>,
    frame: Framebuffer,
    time: number,
    probe?: Probe,
  ): void {
    if (!content) return;
    const { node } = content;
    const local = Math.max(0, time - origin);
    if (local >= node.duration && !this.settings.holdsLastPicture) return;
    // The picture may not change at the node's end, but a breath on a chip has to stop there.
    if (local < node.duration && probe?.standsIn(node.duration - local, frame, node.bounds)) return;
    paintHeld(node, frame, local, probe);
  }
}

function isArriving<Content>(
  card: Card<Content>,
  time: number,
): card is Card<Content> & { transition: CheckedTransition } {
  const { since, transition } = card;
  return transition !== undefined && transition.duration > 0 && time < since + transition.duration;
}
