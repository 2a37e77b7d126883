import { Subject, switchMap } from '../base/rxjs.js';
import type { LoadedScene } from '../player/load-scene.js';
import type { Playback } from '../player/playback.js';
import { turnLengthOf } from '../timeline/lengths.js';
import type { CheckedTransition } from '../timeline/transition.js';

/** A page or a notification. It loops, for as long as it is given. */
export interface Item {
  content: LoadedScene;
  /** Unless set, as long as its content, which may grow while live text shows. */
  duration: number | undefined;
}

export interface Page extends Item {
  expires: number | undefined;
}

export interface Queued extends Item {
  readonly id: number;
  readonly hold: boolean;
  readonly wake: boolean;
  readonly finish: () => void;
}

/** All that wants to be shown. */
export interface Lineup {
  readonly pages: ReadonlyMap<string, Page>;
  readonly queue: readonly Queued[];
  readonly pagesOnly: boolean;
}

const SCENE = Symbol('scene');

type Turn = Queued | Page | typeof SCENE;

/** A longer scene, such as a film, plays on unseen while the pages have their turns. */
const LONGEST_SCENE_TURN = 60_000;

/** Says what is next on a sign, and when: the first notification, or else the scene and each page in turn. */
export class Turns {
  /** `began` is on the player's clock, so that a pause or a speed holds for a turn as for its picture. */
  private current: { readonly turn: Turn; readonly content?: LoadedScene; readonly began: number };
  /** Whose turn it is, or would be without notifications, and its place in the round. */
  private regular: { readonly turn: Page | typeof SCENE; readonly index: number } = { turn: SCENE, index: 0 };
  private readonly deadline$ = new Subject<number>();

  constructor(
    private readonly playback: Playback,
    private readonly lineup: Lineup,
    private readonly options: { readonly stillDuration: number; readonly transition: CheckedTransition },
    /** Hears that a turn has run out, and has to call `update`. */
    onEnd: (notification: Queued | undefined) => void,
  ) {
    const { clock } = playback;
    this.current = { turn: SCENE, began: clock.time };
    const deadlines$ = this.deadline$.pipe(switchMap((time) => clock.reaches(time)));
    playback.onStop(deadlines$.subscribe(() => (this.isOver ? onEnd(lineup.queue.at(0)) : this.awaitEnd())));
  }

  shows(page: Page): boolean {
    return this.current.turn === page;
  }

  /** Call after any change to the lineup. */
  update(): void {
    const { current, round, playback } = this;
    const { turn: was, index: formerIndex } = this.regular;
    const movesOn = current.turn === was && round.length > 1 && this.isOver;
    const place = round.indexOf(was);
    const index = (place < 0 ? formerIndex : place + Number(movesOn)) % round.length;
    this.regular = { turn: round[index], index };

    const turn = this.lineup.queue.at(0) ?? round[index];
    const content = turn === SCENE ? undefined : turn.content;
    if (turn !== current.turn) this.begin(turn, content);
    else if (content !== current.content) {
      // New content goes on at the time of the old, so that a page that is updated each second still gets to its end.
      this.current = { ...current, content };
      playback.screen.putInFront(content, playback.clock.time, { origin: current.began });
      playback.redraw();
    }
    this.awaitEnd();
  }

  private get round(): (Page | typeof SCENE)[] {
    const { pages, pagesOnly } = this.lineup;
    return pagesOnly && pages.size > 0 ? [...pages.values()] : [SCENE, ...pages.values()];
  }

  private get scenePass(): number {
    return this.playback.screen.scene?.content.onePass ?? 0;
  }

  private get isOver(): boolean {
    return this.playback.clock.hasReached(this.endOfTurn);
  }

  private get endOfTurn(): number {
    const { turn, began } = this.current;
    const { stillDuration } = this.options;
    if (isNotification(turn) && turn.hold) return Infinity;
    if (turn !== SCENE) return began + (turn.duration ?? turnLengthOf(turn.content.content, stillDuration));
    const pass = Math.min(this.scenePass, LONGEST_SCENE_TURN) || stillDuration;
    return began + pass * Math.ceil(stillDuration / pass);
  }

  private begin(turn: Turn, content: LoadedScene | undefined): void {
    const { playback, scenePass } = this;
    const { time } = playback.clock;
    const isCut = isNotification(turn) || isNotification(this.current.turn);
    this.current = { turn, content, began: time };
    playback.screen.putInFront(content, time, { transition: isCut ? undefined : this.options.transition });
    const playsWhole = scenePass > 0 && scenePass <= LONGEST_SCENE_TURN;
    if (turn === SCENE && playsWhole && this.round.length > 1) playback.seekNow(0);
    playback.redraw();
  }

  private awaitEnd(): void {
    const hasNext = this.lineup.queue.length > 0 || this.round.length > 1;
    this.deadline$.next(hasNext ? this.endOfTurn : Infinity);
  }
}

function isNotification(turn: Turn): turn is Queued {
  return turn !== SCENE && 'id' in turn;
}
