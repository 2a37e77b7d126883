import type { Subscription } from 'rxjs';
import { wholeOf } from '../graphics/geometry.js';
import type { Playback } from '../player/playback.js';
import type { CheckedTransition } from '../timeline/transition.js';
import type { Content } from './content.js';
import { Cover } from './cover.js';

export interface Page {
  content: Content;
  expires: number | undefined;
}

export interface Queued {
  readonly id: number;
  readonly hold: boolean;
  readonly wake: boolean;
  content: Content;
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

/** Decides what a playback shows: the first notification, or else the scene and each page in turn. */
export class Turns {
  private readonly cover: Cover;
  private current: { readonly turn: Turn; readonly content?: Content; readonly began: number };
  /** Whose turn it is, or would be without notifications, and its place in the round. */
  private regular: { readonly turn: Page | typeof SCENE; readonly index: number } = { turn: SCENE, index: 0 };
  private timer: Subscription | undefined;

  constructor(
    private readonly playback: Playback,
    private readonly lineup: Lineup,
    private readonly options: { readonly stillDuration: number; readonly transition: CheckedTransition },
    /** Hears that a turn has run out, and has to call `update`. */
    private readonly onEnd: (notification: Queued | undefined) => void,
  ) {
    this.cover = new Cover(wholeOf(playback.wall));
    this.current = { turn: SCENE, began: this.now };
    playback.lay(this.cover);
    playback.onStop(() => this.timer?.unsubscribe());
  }

  shows(page: Page): boolean {
    return this.current.turn === page;
  }

  /** Call after any change to the lineup. */
  update(): void {
    const { current, round } = this;
    const { turn: was, index: formerIndex } = this.regular;
    const isOver = current.turn === was && round.length > 1 && this.now >= this.endOfTurn;
    const place = round.indexOf(was);
    const index = (place < 0 ? formerIndex : place + Number(isOver)) % round.length;
    this.regular = { turn: round[index], index };

    const turn = this.lineup.queue.at(0) ?? round[index];
    const content = turn === SCENE ? undefined : turn.content;
    if (turn !== current.turn) this.begin(turn, content);
    else if (content !== current.content) {
      // A page that is updated each second must still get to the end of its text.
      this.current = { ...current, content };
      this.cover.show(content?.node, undefined, true);
      this.playback.redraw();
    }
    this.awaitEnd();
  }

  private get now(): number {
    return this.playback.wall.scheduler.now();
  }

  private get round(): (Page | typeof SCENE)[] {
    const { pages, pagesOnly } = this.lineup;
    return pagesOnly && pages.size > 0 ? [...pages.values()] : [SCENE, ...pages.values()];
  }

  /** One play of the scene, if it has such a thing and that is short enough for a turn. */
  private get scenePass(): number | undefined {
    const pass = this.playback.root.current?.content.onePass;
    return pass && pass <= LONGEST_SCENE_TURN ? pass : undefined;
  }

  private get endOfTurn(): number {
    const { turn, content, began } = this.current;
    const { stillDuration } = this.options;
    if (turn !== SCENE && 'hold' in turn && turn.hold) return Infinity;
    if (content) return began + content.lengthOf(stillDuration);
    const isLong = (this.playback.root.current?.content.onePass ?? 0) > LONGEST_SCENE_TURN;
    const { scenePass = isLong ? LONGEST_SCENE_TURN : stillDuration } = this;
    return began + scenePass * Math.ceil(stillDuration / scenePass);
  }

  private begin(turn: Turn, content: Content | undefined): void {
    const isNotification = (each: Turn): boolean => each !== SCENE && 'id' in each;
    const isCut = isNotification(turn) || isNotification(this.current.turn);
    this.current = { turn, content, began: this.now };
    this.cover.show(content?.node, isCut ? undefined : this.options.transition);
    if (turn === SCENE && this.scenePass && this.round.length > 1) this.playback.seek(0);
    this.playback.redraw();
  }

  private awaitEnd(): void {
    const notification = this.lineup.queue.at(0);
    const wait = this.endOfTurn - this.now;
    this.timer?.unsubscribe();
    if (wait === Infinity || (!notification && this.round.length < 2)) return;
    this.timer = this.playback.wall.scheduler.schedule(
      () => (this.now < this.endOfTurn ? this.awaitEnd() : this.onEnd(notification)),
      Math.max(0, wait),
    );
  }
}
