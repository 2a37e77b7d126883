import type { Subscription } from 'rxjs';
import { InputError } from '../base/errors.js';
import { oneAtATime } from '../base/pending.js';
import { Subject } from '../base/rxjs.js';
import { quote } from '../base/words.js';
import { type Inputs, type Values, checkFields } from '../options/fields.js';
import { text } from '../options/scalars.js';
import { Playback } from '../player/playback.js';
import type { Player } from '../player/player.js';
import { type Effect, checkEffect } from '../timeline/effect.js';
import { LayerError } from '../timeline/stage.js';
import { Content } from './content.js';
import { Dimmer } from './dimmer.js';
import {
  FullError,
  MOST_NOTIFICATIONS,
  MOST_PAGES,
  type Notification,
  type NotificationOptions,
  type PageOptions,
  type Sign,
  type SignOptions,
  type SignState,
  notificationFields,
  pageFields,
  powerFields,
  signFields,
} from './sign.js';
import { type Lineup, type Page, type Queued, Turns } from './turns.js';

/** A `Sign`, with what `ledloom serve` needs besides. */
export class RunningSign implements Sign, Lineup {
  readonly changes$ = new Subject<void>();
  readonly pages = new Map<string, Page>();
  readonly queue: Queued[] = [];
  readonly dimmer: Dimmer;
  pagesOnly: boolean;
  private readonly options: Values<typeof signFields>;
  /** Loads finish in any order, and must take effect in the order of the calls. */
  private readonly inOrder = { notifications: oneAtATime(), pages: oneAtATime() };
  private playback!: Playback;
  private turns: Turns | undefined;
  private expiry: Subscription | undefined;
  private lastId = 0;

  constructor(options: SignOptions = {}) {
    this.options = checkFields(signFields, options, 'sign');
    this.pagesOnly = this.options.pagesOnly;
    this.dimmer = new Dimmer(this.options.schedule, () => this.changes$.next());
  }

  get state(): SignState {
    return {
      on: this.dimmer.on,
      brightness: this.playback.wall.brightness,
      pages: [...this.pages].map(([name, page]) => ({
        name,
        showing: this.turns?.shows(page) ?? false,
        expires: page.expires,
      })),
      queue: this.queue.map(({ id, content, hold }) => ({ id, name: content.effect.name ?? 'layer', hold })),
    };
  }

  /** Moves to a playback, with all its pages and notifications, as when the display has been replaced. */
  attach(playback: Playback): void {
    const loaded = (): (Page | Queued)[] => [...this.pages.values(), ...this.queue];
    this.playback = playback;
    this.turns = new Turns(playback, this, this.options, (ended) =>
      ended ? this.dismiss(ended.id) : this.update(),
    );
    playback.onStop(() => {
      this.turns = undefined;
      this.dimmer.stop();
      this.expiry?.unsubscribe();
      for (const { content } of loaded()) content.release();
      for (const { finish } of this.queue) finish();
    });
    const reloads = loaded().map((each) =>
      each.content.reload(playback).then(
        (content) => void (each.content = content),
        (error: unknown) => playback.errors$.next(new LayerError(each.content.effect.name ?? 'page', error)),
      ),
    );
    void this.dimmer.apply(playback.wall);
    if (reloads.length > 0) void Promise.all(reloads).then(() => this.update());
  }

  async notify(effect: Effect, options: NotificationOptions = {}): Promise<Notification> {
    const { duration, replace, hold, wake } = checkFields(notificationFields, options, 'notification');
    checkEffect(effect, 'notify');
    return this.inOrder.notifications(async () => {
      const { queue } = this;
      if (queue.length >= MOST_NOTIFICATIONS && !replace)
        throw new FullError(
          `${MOST_NOTIFICATIONS} notifications are waiting, which is the limit. Dismiss some, or use replace.`,
        );
      const content = await this.load(effect, duration);
      const id = ++this.lastId;
      if (!this.dimmer.on && !wake && !hold) {
        content.release();
        return { id, status: 'skipped', finished: Promise.resolve() };
      }
      const finished = new Promise<void>((finish) => {
        const entry = { id, hold, wake, content, finish };
        if (replace) this.drop(queue.splice(0, 1, entry));
        // It must not wait behind held ones that nobody can see.
        else if (wake && !this.dimmer.on)
          queue.splice(queue.findLastIndex((each) => each.wake) + 1, 0, entry);
        else queue.push(entry);
      });
      this.update();
      return { id, status: queue[0].id === id ? 'showing' : 'queued', finished };
    });
  }

  dismiss(id = this.queue.at(0)?.id): boolean {
    const index = this.queue.findIndex((each) => each.id === id);
    if (index < 0) return false;
    this.drop(this.queue.splice(index, 1));
    this.update();
    return true;
  }

  async setPage(name: string, effect: Effect, options: PageOptions = {}): Promise<void> {
    const { duration, lifetime } = checkFields(pageFields, options, 'page');
    text().check(name, "A page's name");
    checkEffect(effect, 'setPage');
    await this.inOrder.pages(async () => {
      const { pages } = this;
      if (pages.size >= MOST_PAGES && !pages.has(name))
        throw new FullError(`There are ${MOST_PAGES} pages, which is the limit. Remove one.`);
      const content = await this.load(effect, duration);
      const expires = lifetime === undefined ? undefined : this.playback.wall.timeOfDay() + lifetime;
      const page = pages.get(name);
      page?.content.release();
      pages.set(name, Object.assign(page ?? {}, { content, expires }));
      this.update();
    });
  }

  removePage(name: string): boolean {
    this.pages.get(name)?.content.release();
    if (!this.pages.delete(name)) return false;
    this.update();
    return true;
  }

  async setDisplay(changes: Inputs<typeof powerFields>): Promise<void> {
    const { on, brightness } = checkFields(powerFields, changes, 'display');
    const { dimmer } = this;
    const { wall } = this.playback;
    dimmer.on = on ?? dimmer.on;
    if (brightness !== undefined) dimmer.chosen = { brightness, at: wall.timeOfDay() };
    this.changes$.next();
    await dimmer.apply(wall);
  }

  /** Call after changing `pagesOnly`. */
  update(): void {
    if (!this.turns) return;
    const { wall } = this.playback;
    const now = wall.timeOfDay();
    for (const [name, { expires = Infinity, content }] of this.pages) {
      if (expires > now) continue;
      content.release();
      this.pages.delete(name);
    }
    const soonest = Math.min(...[...this.pages.values()].map(({ expires }) => expires ?? Infinity));
    this.expiry?.unsubscribe();
    if (soonest < Infinity)
      this.expiry = wall.scheduler.schedule(() => this.update(), Math.max(1, soonest - now));
    this.turns.update();
    this.dimmer.isWoken = this.queue.at(0)?.wake ?? false;
    void this.dimmer.apply(wall);
    this.changes$.next();
  }

  private async load(effect: Effect, duration: number | undefined): Promise<Content> {
    const { playback } = this;
    await playback.ready;
    const content = await Content.load(effect, duration, playback);
    if (this.turns && playback === this.playback) return content;
    content.release();
    if (this.turns) return this.load(effect, duration);
    throw new InputError(
      "The sign's player has stopped. Play with stayOpen: true, so that it outlasts its scene.",
    );
  }

  private drop(notifications: readonly Queued[]): void {
    for (const { content, finish } of notifications) {
      content.release();
      finish();
    }
  }
}

/** Gives a player pages that take turns with its scene, notifications, and a brightness that follows the day. */
export function createSign(player: Player, options?: SignOptions): Sign {
  if (!(player instanceof Playback))
    throw new InputError(`createSign takes a player, not ${quote(player)}. Get one from play.`);
  const sign = new RunningSign(options);
  sign.attach(player);
  return sign;
}
