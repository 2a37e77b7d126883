import { Subject, switchMap } from '../base/rxjs.js';
import { TIME_EPSILON } from '../base/time.js';
import type { LoadedScene } from '../player/load-scene.js';
import type { Playback } from '../player/playback.js';
import type { PutInFront } from '../player/screen.js';
import { turnLengthOf } from '../timeline/nodes/lengths.js';
import type { CheckedTransition } from '../timeline/groups/transition.js';

/** A page or a notification. It loops, for as long as it is given. */
export interface Item {
  content: LoadedScene;
  /** Unless set, as long as its content, which may grow while live text shows. */
  duration: number | undefined;
}

export interface Queued extends Item {
  readonly id: number;
  hold: boolean;
  /** Counts the updates that get the time to be read. */
  renewals: number;
}

/** How far a turn has come. */
interface Progress {
  /** The `renewals` of its notification that it has seen, and how far into the turn the last came. */
  readonly renewals?: number;
  readonly renewedAfter?: number;
}

/** All that wants to be shown. */
export interface Lineup {
  readonly pages: readonly Item[];
  readonly notifications: readonly Queued[];
  readonly pagesOnly: boolean;
}

/** The player's own scene, as one that takes turns. */
const SCENE = { content: undefined };

type Regular = Item | typeof SCENE;

/** A longer scene, such as a film, plays on unseen while the pages have their turns. */
const LONGEST_SCENE_TURN = 60_000;

/**
 * Says what is next on a sign, and when: the first notification, or else the scene and each page in turn. Times are
 * the player's, so that a pause or a speed holds for a turn as it does for its picture.
 */
export class Turns {
  /** Whether the page whose turn it is keeps that. */
  isPinned = false;
  private current: Progress & {
    readonly turn: Regular | Queued;
    readonly content?: LoadedScene | undefined;
    /** When it would have begun, had nothing interrupted it. */
    readonly began: number;
  };
  /** Whose turn it is, or would be without notifications, and its place in the round. */
  private regular: { readonly turn: Regular; readonly index: number } = { turn: SCENE, index: 0 };
  /** How much each turn that a notification has interrupted had had. */
  private readonly played = new WeakMap<object, Progress & { readonly time: number }>();
  private readonly putInFront: PutInFront;
  private readonly deadline$ = new Subject<number>();

  constructor(
    private readonly playback: Playback,
    private readonly lineup: () => Lineup,
    private readonly options: { readonly stillDuration: number; readonly transition: CheckedTransition },
    /** Hears that a turn has run out, and has to call `update`. */
    onEnd: (notification: Queued | undefined) => void,
  ) {
    const { clock } = playback;
    this.putInFront = playback.screen.addFront();
    this.current = { turn: SCENE, began: clock.time };
    const deadlines$ = this.deadline$.pipe(switchMap((time) => clock.reaches(time)));
    playback.onStop(
      deadlines$.subscribe(() => (this.isOver ? onEnd(lineup().notifications.at(0)) : this.awaitEnd())),
    );
  }

  shows(page: Item): boolean {
    return this.current.turn === page;
  }

  /** Whether it shows, or would without notifications. */
  isTurnOf(page: Item): boolean {
    return this.regular.turn === page;
  }

  /** Gives a page its turn now, from the start. Call `update` after it. */
  goTo(page: Item): void {
    this.played.delete(this.regular.turn);
    this.regular = { turn: page, index: this.round.indexOf(page) };
    if (this.current.turn === page) this.begin(page);
  }

  /** Call after any change to the lineup. */
  update(): void {
    const { current, round, playback } = this;
    const { turn: was, index: formerIndex } = this.regular;
    const place = round.indexOf(was);
    if (place < 0) this.isPinned = false;
    const movesOn = current.turn === was && this.hasNext && this.isOver;
    const index = (place < 0 ? formerIndex : place + Number(movesOn)) % round.length;
    if (round[index] !== was) this.played.delete(was);
    this.regular = { turn: round[index], index };

    const turn = this.lineup().notifications.at(0) ?? round[index];
    if (turn !== current.turn) this.begin(turn);
    else if (turn.content !== current.content) {
      // New content goes on at the time of the old, so that what is updated each second still gets to its end.
      const { time } = playback.clock;
      this.current = { ...current, content: turn.content };
      this.putInFront(turn.content, time, { origin: current.began });
      playback.redraw();
    }
    this.noteRenewal();
    this.awaitEnd();
  }

  private get round(): Regular[] {
    const { pages, pagesOnly } = this.lineup();
    return pagesOnly && pages.length > 0 ? [...pages] : [SCENE, ...pages];
  }

  private get hasNext(): boolean {
    return this.round.length > 1 && !this.isPinned;
  }

  private get scenePass(): number {
    return this.playback.screen.scene?.content.onePass ?? 0;
  }

  private get isOver(): boolean {
    return this.playback.clock.hasReached(this.current.began + this.length);
  }

  /** That of the turn that shows. */
  private get length(): number {
    const { turn, renewedAfter } = this.current;
    const { stillDuration } = this.options;
    if (!turn.content) return inWholeLoops(stillDuration, Math.min(this.scenePass, LONGEST_SCENE_TURN));
    const { content } = turn.content;
    const loop = content.duration === Infinity ? content.cycle : undefined;
    const natural =
      loop && !content.isReadInOnePass
        ? inWholeLoops(stillDuration, loop)
        : turnLengthOf(content, stillDuration);
    const length = turn.duration ?? natural;
    if (!isNotification(turn)) return length;
    if (turn.hold) return Infinity;
    if (!renewedAfter) return length;
    return inWholeLoops(renewedAfter + length, turn.duration === undefined ? loop : undefined);
  }

  private begin(turn: Regular | Queued): void {
    const { playback, scenePass, current, played } = this;
    const { time } = playback.clock;
    const isInterruption =
      isNotification(turn) && (isNotification(current.turn) || current.turn === this.regular.turn);
    const { renewals, renewedAfter } = current;
    if (isInterruption) played.set(current.turn, { time: time - current.began, renewals, renewedAfter });
    const { time: resumesAt, ...progress } = played.get(turn) ?? { time: 0 };
    played.delete(turn);
    // A transition would stand at its start for as long as the pause lasts.
    const isCut = isNotification(turn) || isNotification(current.turn) || playback.clock.isPaused;
    this.current = { ...progress, turn, content: turn.content, began: time - resumesAt };
    this.putInFront(turn.content, time, {
      transition: isCut ? undefined : this.options.transition,
      origin: this.current.began,
    });
    const playsWhole = scenePass > 0 && scenePass <= LONGEST_SCENE_TURN;
    if (turn === SCENE && playsWhole && this.round.length > 1) playback.seekNow(resumesAt);
    playback.redraw();
  }

  private noteRenewal(): void {
    const { current } = this;
    const { turn, began, renewals = 0 } = current;
    if (isNotification(turn) && turn.renewals !== renewals)
      this.current = { ...current, renewals: turn.renewals, renewedAfter: this.playback.clock.time - began };
  }

  private awaitEnd(): void {
    const isAwaited = this.lineup().notifications.length > 0 || this.hasNext;
    this.deadline$.next(isAwaited ? this.current.began + this.length : Infinity);
  }
}

function isNotification(turn: Regular | Queued): turn is Queued {
  return 'id' in turn;
}

function inWholeLoops(atLeast: number, loop: number | undefined): number {
  return loop ? loop * Math.ceil((atLeast - TIME_EPSILON) / loop) : atLeast;
}
