import { CommandQueue } from '../base/command-queue.js';
import { InputError } from '../base/errors.js';
import { NEVER, Subject, switchMap, timer } from '../base/rxjs.js';
import { quote } from '../base/words.js';
import { type Inputs, checkFields } from '../options/fields.js';
import { text } from '../options/scalars.js';
import type { LoadedScene } from '../player/load-scene.js';
import { Playback } from '../player/playback.js';
import type { Player } from '../player/player.js';
import { type Effect, checkEffect } from '../timeline/effect.js';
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

const BREATH_VETO = 'It is on a page or a notification. Put it in the scene.';

/** A `Sign`, with what `ledloom serve` needs besides. */
export class RunningSign implements Sign, Lineup {
  readonly changes$ = new Subject<void>();
  readonly pages = new Map<string, Page>();
  readonly queue: Queued[] = [];
  readonly dimmer: Dimmer;
  pagesOnly: boolean;
  // Loads finish in any order, and must take effect in the order of the calls. A slow page holds up no notification.
  private readonly pageCommands = new CommandQueue<string>();
  private readonly notificationCommands = new CommandQueue<{ readonly replace: boolean }>();
  private readonly turns: Turns;
  /** The ms until the next page expires. */
  private readonly expiry$ = new Subject<number>();
  /** The notification that last had its say on the power. If the sign is switched off after that, it stays off. */
  private waking: Queued | undefined;
  private lastId = 0;

  constructor(
    private readonly playback: Playback,
    given: SignOptions = {},
  ) {
    const options = checkFields(signFields, given, 'sign');
    this.pagesOnly = options.pagesOnly;
    this.dimmer = new Dimmer(playback, options.schedule);
    this.dimmer.changes$.subscribe(this.changes$);
    this.turns = new Turns(playback, this, options, (ended) =>
      ended ? this.dismiss(ended.id) : this.update(),
    );
    const { scheduler } = playback.wall;
    const expiries$ = this.expiry$.pipe(
      switchMap((wait) => (wait < Infinity ? timer(wait, scheduler) : NEVER)),
    );
    playback.onStop(expiries$.subscribe(() => this.update()));
    playback.onStop(() => this.queue.forEach(({ finish }) => finish()));
  }

  get state(): SignState {
    const { isOn, brightness } = this.playback.wall;
    return {
      on: isOn,
      brightness,
      pages: [...this.pages].map(([name, page]) => ({
        name,
        showing: this.turns.shows(page),
        expires: page.expires,
      })),
      queue: this.queue.map(({ id, content, hold }) => ({
        id,
        name: content.order.effect.name ?? 'layer',
        hold,
      })),
    };
  }

  async notify(effect: Effect, options: NotificationOptions = {}): Promise<Notification> {
    const { duration, replace, hold, wake } = checkFields(notificationFields, options, 'notification');
    checkEffect(effect, 'notify');
    const { isOn } = this.playback.wall;
    const show = async (): Promise<Notification> => {
      const { queue } = this;
      if (queue.length >= MOST_NOTIFICATIONS && !replace)
        throw new FullError(
          `${MOST_NOTIFICATIONS} notifications are waiting, which is the limit. Dismiss some, or use replace.`,
        );
      const content = await this.load(effect);
      this.lastId++;
      const id = this.lastId;
      if (!isOn && !wake && !hold) {
        content.release();
        return { id, status: 'skipped', finished: Promise.resolve() };
      }
      const finished = new Promise<void>((finish) => {
        const entry = { id, hold, wake, content, duration, finish };
        if (replace) drop(queue.splice(0, 1, entry));
        // One that wakes the sign must not wait behind held ones that nobody can see.
        else if (wake && !isOn) queue.splice(queue.findLastIndex((each) => each.wake) + 1, 0, entry);
        else queue.push(entry);
      });
      this.update();
      return { id, status: queue[0].id === id ? 'showing' : 'queued', finished };
    };
    return this.notificationCommands.run(show, { replace });
  }

  dismiss(id?: number): boolean {
    const { notificationCommands, queue } = this;
    const isForOneThatLoads =
      id === undefined &&
      notificationCommands.pending.some((call) => call && (call.replace || queue.length === 0));
    if (isForOneThatLoads) void notificationCommands.run(() => this.dismissNow(id));
    return isForOneThatLoads || this.dismissNow(id);
  }

  async setPage(name: string, effect: Effect, options: PageOptions = {}): Promise<void> {
    const { duration, lifetime } = checkFields(pageFields, options, 'page');
    text().check(name, "A page's name");
    checkEffect(effect, 'setPage');
    const set = async (): Promise<void> => {
      const { pages } = this;
      if (pages.size >= MOST_PAGES && !pages.has(name))
        throw new FullError(`There are ${MOST_PAGES} pages, which is the limit. Remove one.`);
      const content = await this.load(effect);
      const expires = lifetime === undefined ? undefined : this.playback.wall.timeOfDay() + lifetime;
      const page = pages.get(name);
      page?.content.release();
      pages.set(name, Object.assign(page ?? {}, { content, duration, expires }));
      this.update();
    };
    await this.pageCommands.run(set, name);
  }

  removePage(name: string): boolean {
    const isLoading = this.pageCommands.pending.includes(name);
    if (isLoading) void this.pageCommands.run(() => this.removePageNow(name));
    return this.removePageNow(name) || isLoading;
  }

  async setDisplay(changes: Inputs<typeof powerFields>): Promise<void> {
    const { on, brightness } = checkFields(powerFields, changes, 'display');
    const { wall } = this.playback;
    await Promise.all([
      brightness !== undefined && wall.setBrightness(brightness),
      on !== undefined && (on ? wall.wake() : wall.sleep()),
    ]);
  }

  /** Call after changing `pagesOnly`. */
  update(): void {
    const { wall, isStopped } = this.playback;
    if (isStopped) return;
    const now = wall.timeOfDay();
    for (const [name, { expires = Infinity, content }] of this.pages) {
      if (expires > now) continue;
      content.release();
      this.pages.delete(name);
    }
    const soonest = Math.min(...[...this.pages.values()].map(({ expires }) => expires ?? Infinity));
    this.expiry$.next(Math.max(1, soonest - now));
    this.turns.update();
    this.wakeFor(this.queue.at(0));
    this.changes$.next();
  }

  private wakeFor(notification: Queued | undefined): void {
    if (notification === this.waking) return;
    this.waking = notification;
    // It fails only on a display that is closing.
    this.playback.wall.setWoken(notification?.wake ?? false).catch(() => undefined);
  }

  private dismissNow(id = this.queue.at(0)?.id): boolean {
    const index = this.queue.findIndex((each) => each.id === id);
    if (index < 0) return false;
    drop(this.queue.splice(index, 1));
    this.update();
    return true;
  }

  private removePageNow(name: string): boolean {
    this.pages.get(name)?.content.release();
    if (!this.pages.delete(name)) return false;
    this.update();
    return true;
  }

  private async load(effect: Effect): Promise<LoadedScene> {
    const { playback } = this;
    await playback.ready;
    const content = await playback.loader.load(effect, {
      loop: Infinity,
      context: { breathVeto: BREATH_VETO },
    });
    if (!playback.isStopped) return content;
    throw new InputError(
      "The sign's player has stopped. Play with stayOpen: true, so that it outlasts its scene.",
    );
  }
}

function drop(notifications: readonly Queued[]): void {
  for (const { content, finish } of notifications) {
    content.release();
    finish();
  }
}

/**
 * Gives a player pages that take turns with its scene, notifications, and a brightness that follows the day.
 *
 * @example
 * const display = await openDisplay();
 * const sign = createSign(play(clock(), display, { stayOpen: true }));
 * const { finished } = await sign.notify(message('Door', { icon: 'bell' }), { duration: 50 });
 * await finished;
 * await display.close();
 */
export function createSign(player: Player, options?: SignOptions): Sign {
  if (player instanceof Playback) return new RunningSign(player, options);
  throw new InputError(`createSign takes a player, not ${quote(player)}. Get one from play.`);
}
