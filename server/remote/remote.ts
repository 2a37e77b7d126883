import type { Observable } from 'rxjs';
import { at, firstLineOf, locate } from '../../src/base/errors.js';
import { Subject } from '../../src/base/rxjs.js';
import { quote } from '../../src/base/words.js';
import {
  InputError,
  type LiveValue,
  type Notification,
  type SignOptions,
  type SignState,
} from '../../src/index.js';
import { isPlainObject } from '../../src/options/fields.js';
import { choice } from '../../src/options/scalars.js';
import { RunningSign } from '../../src/sign/running-sign.js';
import { Refusal } from '../guard.js';
import type { CommonCommand } from '../protocol.js';
import { READY_EFFECTS, Show, type ShowSetup } from '../show.js';
import { TokenBucket, limitedBy } from '../token-bucket.js';
import { BODIES, effectOf, readRequest } from './requests.js';
import { type Saved, StateFile } from './state-file.js';

export interface RemoteSetup extends ShowSetup {
  /** Without one, there are only pages and notifications. */
  readonly hasInput: boolean;
  readonly schedule: SignOptions['schedule'];
  /** A real path. */
  readonly assets: string | undefined;
  readonly stateFile: string | undefined;
  readonly log: (message: string) => void;
}

/** The answer to `GET /api/state`. */
export interface ApiState extends SignState {
  readonly effect: string;
  readonly values: Readonly<Record<string, LiveValue>>;
  readonly faults: readonly string[];
}

/** The `effect` that stands for the command line's scene. */
export const INPUT = 'input';

const REQUESTS_A_SECOND = 500;
const MOST_LOADING = 64;
/** After a burst of this many, values are saved once in each interval, and so are power and brightness. */
const SAVES = [5, 30_000] as const;
const PAGE_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_. -]{0,63}$/u;

/** A show with a sign on it, and the commands that HTTP and MQTT share. A refused one changes nothing. */
export class Remote {
  readonly show: Show;
  readonly changes$: Observable<void>;
  private readonly sign: RunningSign;
  private readonly bucket = new TokenBucket(REQUESTS_A_SECOND, 1000 / REQUESTS_A_SECOND);
  /** Each page's request. One that no longer loads is kept, in case its file comes back. */
  private readonly bodies = new Map<string, Saved['pages'][number] & { readonly isDormant?: boolean }>();
  private readonly displayChanges$ = new Subject<void>();
  private saving = Promise.resolve();
  private file: StateFile | undefined;
  private loading = 0;
  private lastSaveFailed = false;

  constructor(private readonly setup: RemoteSetup) {
    const show = (this.show = new Show({
      ...setup,
      options: { ...setup.options, loop: setup.options.loop ?? Infinity },
    }));
    this.sign = new RunningSign(show.player, { schedule: setup.schedule, pagesOnly: !setup.hasInput });
    this.changes$ = show.changes$;
    this.sign.changes$.subscribe(() => show.changes$.next());
  }

  get state(): ApiState {
    const effect = this.show.source.effect?.name ?? INPUT;
    return {
      ...this.sign.state,
      effect,
      values: this.setup.values.all,
      faults: this.show.player.troubles.faults,
    };
  }

  async open(): Promise<void> {
    const { stateFile, values } = this.setup;
    const { file, saved } = stateFile === undefined ? {} : await StateFile.open(stateFile);
    // Before the first frame, so that a sign that was off never lights up.
    if (saved) {
      this.sign.dimmer.restore(saved.chosen);
      await this.sign.setDisplay({ on: saved.on });
    }
    await this.reload();
    if (saved) await this.restore(saved);
    this.file = file;
    await this.save();
    if (!file) return;
    for (const changes$ of [values.changes$, this.displayChanges$]) {
      const saves$ = changes$.pipe(limitedBy(new TokenBucket(...SAVES)));
      this.show.player.onStop(saves$.subscribe(() => void (this.saving = this.saveOrLog())));
    }
  }

  async reload(): Promise<void> {
    await this.show.commands.run(() => this.show.reload());
    this.noteScene();
  }

  /** Call before each command from outside. */
  admit(): void {
    if (!this.bucket.take())
      throw new Refusal(429, `That is over the limit of ${REQUESTS_A_SECOND} requests a second. Slow down.`);
  }

  async setDisplay(body: unknown): Promise<void> {
    const { effect, ...power } = readRequest(BODIES.display, body, 'The display');
    if (effect !== undefined) {
      const name = at('effect', () =>
        choice([INPUT, ...READY_EFFECTS.map((each) => each.name)]).check(effect, 'effect'),
      );
      await this.switchScene(name === INPUT ? { type: 'input' } : { type: 'effect', value: name });
    }
    await this.sign.setDisplay(power);
    await this.saveDisplay();
  }

  /** A command of the page. */
  async run(command: CommonCommand): Promise<void> {
    if (command.type === 'key' || command.type === 'values') return this.show.run(command);
    await this.switchScene(command);
    await this.saveDisplay();
  }

  setValues(body: unknown): void {
    try {
      this.setup.values.set(body as Record<string, LiveValue>);
    } catch (error) {
      const name = error instanceof InputError && isPlainObject(body) ? error.subject : undefined;
      throw locate(error, name?.slice(0, 64));
    }
  }

  async notify(body: unknown): Promise<Pick<Notification, 'id' | 'status'>> {
    const { duration, replace, hold, wake, ...content } = readRequest(
      BODIES.notification,
      body,
      'A notification',
    );
    const effect = effectOf(content, this.setup.assets);
    const { id, status } = await this.load(() => this.sign.notify(effect, { duration, replace, hold, wake }));
    return { id, status };
  }

  dismiss(id?: number): boolean {
    return this.sign.dismiss(id);
  }

  async setPage(name: string, body: unknown): Promise<void> {
    await this.showPage(name, body);
    await this.saveOrRefuse();
  }

  async removePage(name: string): Promise<boolean> {
    const wasThere = [this.sign.removePage(name), this.bodies.delete(name)].includes(true);
    await this.saveOrRefuse();
    return wasThere;
  }

  async close(keep: boolean): Promise<void> {
    await this.saveOrLog();
    this.file = undefined;
    await this.show.close(keep);
  }

  private async switchScene(command: CommonCommand): Promise<void> {
    await this.load(async () => this.show.commands.run(() => this.show.run(command)));
    this.noteScene();
  }

  private noteScene(): void {
    this.sign.pagesOnly = !this.setup.hasInput && this.show.showsInput;
    this.sign.update();
  }

  private async showPage(name: string, body: unknown, timeLeft?: number): Promise<void> {
    if (!PAGE_NAME.test(name))
      throw new InputError(
        `${quote(name)} cannot name a page. Use up to 64 letters, digits, spaces, dots, _ and -.`,
      );
    const { duration, lifetime, ...content } = readRequest(BODIES.page, body, 'A page');
    const effect = effectOf(content, this.setup.assets);
    await this.load(() => this.sign.setPage(name, effect, { duration, lifetime: timeLeft ?? lifetime }));
    for (const [other, { isDormant }] of this.bodies)
      if (!isDormant && !this.sign.pages.has(other)) this.bodies.delete(other);
    this.bodies.set(name, { name, body: body as object, expires: this.sign.pages.get(name)?.expires });
  }

  private async load<T>(action: () => Promise<T>): Promise<T> {
    if (this.loading >= MOST_LOADING)
      throw new Refusal(429, `${MOST_LOADING} requests are still being loaded. Wait for them.`);
    this.loading++;
    return action().finally(() => this.loading--);
  }

  private async restore({ effect, pages, values }: Saved): Promise<void> {
    const orLog = async (what: string, action: () => unknown): Promise<void> => {
      try {
        await action();
      } catch (error) {
        this.setup.log(`${this.setup.stateFile}: ${what} does not come back. ${firstLineOf(error)}`);
      }
    };
    if (effect)
      await orLog('the effect', () =>
        this.switchScene({ type: 'effect', value: effect.name, options: effect.options }),
      );
    for (const page of pages.filter(isAlive)) {
      this.bodies.set(page.name, { ...page, isDormant: true });
      await orLog(`the page ${quote(page.name)}`, () =>
        this.showPage(page.name, page.body, page.expires && Math.max(1, page.expires - Date.now())),
      );
    }
    for (const [name, value] of Object.entries(values))
      await orLog(`the value ${quote(name)}`, () => this.setup.values.preset(name, value));
  }

  private async save(): Promise<void> {
    await this.file?.save(() => {
      const { on } = this.sign.state;
      const { chosen } = this.sign.dimmer;
      const { effect } = this.show.source;
      const pages = [...this.bodies.values()]
        .filter(isAlive)
        .map(({ name, body, expires }) => ({ name, body, expires }));
      return {
        on,
        chosen,
        effect: effect && { name: effect.name, options: effect.options },
        values: this.setup.values.changed,
        pages,
      };
    });
    this.lastSaveFailed = false;
  }

  /** Settles once the change is on the disk, unless it has to wait for its turn. */
  private async saveDisplay(): Promise<void> {
    this.displayChanges$.next();
    await this.saving;
  }

  private async saveOrLog(): Promise<void> {
    await this.save().catch((error: unknown) => {
      if (!this.lastSaveFailed) this.setup.log(`${firstLineOf(error)} The state is not being saved.`);
      this.lastSaveFailed = true;
    });
  }

  private async saveOrRefuse(): Promise<void> {
    await this.save().catch((error: unknown) => {
      throw new Refusal(507, `The change shows, but would not outlive a restart: ${firstLineOf(error)}`);
    });
  }
}

function isAlive({ expires = Infinity }: { readonly expires?: number }): boolean {
  return expires > Date.now();
}
