import { firstLineOf } from '../../src/base/errors.js';
import { quote } from '../../src/base/words.js';
import type { Effect } from '../../src/index.js';
import type { RunningSign } from '../../src/sign/running-sign.js';
import { Overrun } from '../budget.js';
import type { Faults } from './faults.js';
import { BODIES, type Content, checkPageName, readRequest } from './requests.js';
import type { Saved } from './state-file.js';

type SavedPage = Saved['pages'][number];

interface Request {
  readonly body: object;
  /** For a saved page that does not load now, and is kept in case its file comes back: when its lifetime ends. */
  readonly dormantUntil?: number;
}

/** What the pages need of their sign's surroundings. */
export interface PageSetting {
  readonly sign: RunningSign;
  readonly faults: Faults;
  readonly assets: string | undefined;
  effectOf(content: Content, onOverrun: (error: Error) => void): Effect;
  /** The display's clock, and the time of day. */
  now(): number;
  timeOfDay(): number;
  /** Hears that a page has been taken off, which must outlast a restart. */
  onTakenOff(): void;
}

/** A sign's pages with the requests that made them, which are what is saved. */
export class RequestedPages {
  /** The MQTT topic of each that a broker retains. */
  readonly retained = new Map<string, string>();
  private readonly requests = new Map<string, Request>();

  constructor(private readonly setting: PageSetting) {}

  get saved(): SavedPage[] {
    const { setting } = this;
    this.forgetExpired();
    return [...this.requests].map(([name, { body, dormantUntil = Infinity }]) => {
      const left = dormantUntil - setting.now();
      // To the second, so that the same state is the same text, and is not written again.
      const dormantExpiry =
        left < Infinity ? 1000 * Math.round((setting.timeOfDay() + left) / 1000) : undefined;
      const expires = setting.sign.pages.byName.get(name)?.expires ?? dormantExpiry;
      return { name, body, expires, topic: this.retained.get(name) };
    });
  }

  async set(name: string, body: unknown, timeLeft?: number): Promise<void> {
    const { sign, faults } = this.setting;
    checkPageName(name);
    const { duration, lifetime, ...content } = readRequest(BODIES.page, body, 'A page', this.setting.assets);
    const request = { body: body as object };
    const effect = this.setting.effectOf(content, (error) => {
      if (this.requests.get(name) === request) this.takeOff(name, error);
    });
    const left = timeLeft === Infinity ? undefined : timeLeft;
    await sign.setPage(name, effect, { duration, lifetime: left ?? lifetime });
    // More time than it ever had shows that the date is behind, as before a board has synced.
    if (left !== undefined && left > (lifetime ?? 0)) sign.pages.keepDate(name);
    this.forgetExpired();
    this.requests.set(name, request);
    faults.clear(`page ${name}`);
  }

  noteRetained(name: string, topic: string | undefined): void {
    if (topic !== undefined && this.requests.has(name)) this.retained.set(name, topic);
    else this.retained.delete(name);
  }

  remove(name: string): boolean {
    this.retained.delete(name);
    this.setting.faults.clear(`page ${name}`);
    return [this.setting.sign.removePage(name), this.requests.delete(name)].includes(true);
  }

  /** Those that have been set since the start stay as they are. */
  async restore(pages: readonly SavedPage[]): Promise<void> {
    const { setting } = this;
    for (const { name, body, expires = Infinity, topic } of pages) {
      if (this.requests.has(name)) continue;
      this.requests.set(name, { body, dormantUntil: setting.now() + expires - setting.timeOfDay() });
      this.noteRetained(name, topic);
    }
    await this.wakeDormant();
  }

  async wakeDormant(): Promise<void> {
    this.forgetExpired();
    for (const [name, request] of [...this.requests]) {
      const { body, dormantUntil } = request;
      if (dormantUntil === undefined || this.requests.get(name) !== request) continue;
      await this.set(name, body, Math.max(1, dormantUntil - this.setting.now())).catch((error: unknown) => {
        if (error instanceof Overrun) this.takeOff(name, error);
        else
          this.setting.faults.raise(
            `page ${name}`,
            `The page ${quote(name)} does not come back. ${firstLineOf(error)}`,
          );
      });
    }
  }

  private takeOff(name: string, error: unknown): void {
    this.remove(name);
    this.setting.faults.raise(
      `page ${name}`,
      `The page ${quote(name)} has been taken off. ${firstLineOf(error)}`,
    );
    this.setting.onTakenOff();
  }

  private forgetExpired(): void {
    const { sign, faults } = this.setting;
    for (const [name, { dormantUntil }] of this.requests) {
      if (dormantUntil === undefined ? sign.pages.byName.has(name) : dormantUntil > this.setting.now())
        continue;
      this.requests.delete(name);
      this.retained.delete(name);
      faults.clear(`page ${name}`);
    }
  }
}
