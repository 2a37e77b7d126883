import { randomBytes } from 'node:crypto';
import { type IClientOptions, type MqttClient, connect } from 'mqtt';
import type { Subscription } from 'rxjs';
import { CommandQueue } from '../../src/base/command-queue.js';
import { settlesWithin } from '../../src/base/pending.js';
import { version } from '../../src/base/require.js';
import { count, listOf, quote } from '../../src/base/words.js';
import { InputError } from '../../src/index.js';
import { problemOf } from '../http.js';
import { REQUEST_LIMITS } from '../requested-layer.js';
import { TokenBucket, limitedBy } from '../token-bucket.js';
import { parseContent, parseJson } from './bodies.js';
import { BIRTH_TOPIC, discoveryOf, discoveryTopic, displayBodyOf, lightStateOf } from './home-assistant.js';
import type { Remote } from './remote.js';

export interface MqttSetup {
  /** It may hold a login, so only its host is ever logged. */
  readonly url: URL;
  readonly name: string;
  /** Other names that it listens to. */
  readonly groups: readonly string[];
  readonly login: Pick<IClientOptions, 'username' | 'password' | 'ca' | 'cert' | 'key'>;
  readonly log: (message: string) => void;
}

export const COMMAND_TOPICS = ['display', 'values', 'notifications', 'pages/+', 'light'];
export const PUBLISHED_TOPICS = ['state', 'light/state', 'problem', 'availability', 'error'];
const MOST_WAITING = 256;
const RETRY_INTERVAL = 2000;
/** A broker that has gone is not waited for longer than this many ms, at the end. */
const FAREWELL_TIME = 1000;

/** A remote's commands and state over MQTT. It connects in the background, and again whenever the broker is back. */
export class MqttLink {
  private readonly client: MqttClient;
  private readonly base: string;
  private readonly published = new Map<string, string>();
  private readonly announcing: Subscription;
  private readonly complaints = new TokenBucket(10, 1000);
  private readonly commands = new CommandQueue();
  private lastTrouble: string | undefined;

  constructor(
    private readonly remote: Remote,
    private readonly setup: MqttSetup,
  ) {
    const { url, name, login } = setup;
    this.base = `ledloom/${name}/`;
    this.client = connect(`${url.protocol}//${url.host}${url.pathname}`, {
      ...login,
      clientId: `ledloom-${randomBytes(6).toString('hex')}`,
      will: { topic: `${this.base}availability`, payload: Buffer.from('offline'), retain: true, qos: 1 },
      reconnectPeriod: RETRY_INTERVAL,
      reconnectOnConnackError: true,
      connectTimeout: 10_000,
      resubscribe: false,
      queueQoSZero: false,
    });
    this.client
      .on('connect', () => this.greet())
      .on('error', (error) =>
        this.noteTrouble(error.message || ((error as NodeJS.ErrnoException).code ?? 'no answer')),
      )
      .on('close', () => this.lastTrouble ?? this.noteTrouble('the connection has closed'))
      .on('message', (topic, payload, { retain }) => this.receive(topic, payload, retain));
    this.announcing = remote.changes$
      .pipe(limitedBy(new TokenBucket(5, 1000)))
      .subscribe(() => this.publishState());
  }

  /** A clean end sends no will, so it says `offline` itself. */
  async close(): Promise<void> {
    const { client } = this;
    this.lastTrouble = 'closing';
    this.announcing.unsubscribe();
    const farewell =
      client.connected &&
      client.publishAsync(`${this.base}availability`, 'offline', { retain: true, qos: 1 });
    if (farewell) await settlesWithin(farewell, FAREWELL_TIME);
    client.end(true);
  }

  private greet(): void {
    const { name, groups, url, log } = this.setup;
    // All beneath a name, so that a mistyped topic gets an answer.
    const topics = [name, ...groups].map((each) => `ledloom/${each}/#`);
    this.lastTrouble = undefined;
    // Announcing only then means that a command in answer to it is heard.
    this.client.subscribe([...topics, BIRTH_TOPIC], { qos: 1 }, (error) => {
      if (error) log(`The MQTT broker refuses a topic (${error.message}). Check this login's rights.`);
      else log(`Connected to the MQTT broker at ${url.host}, as ${this.base}.`);
      this.introduce();
    });
  }

  private introduce(): void {
    const { name } = this.setup;
    this.published.clear();
    this.retain(
      discoveryTopic(name),
      discoveryOf(name, this.base, this.remote.show.state.display.split(',')[0], version()),
    );
    this.publishState();
    this.retain(`${this.base}availability`, 'online');
  }

  private publishState(): void {
    const { state } = this.remote;
    this.retain(`${this.base}state`, state);
    this.retain(`${this.base}light/state`, lightStateOf(state));
    this.retain(`${this.base}problem`, state.faults.length > 0 ? 'ON' : 'OFF');
  }

  private retain(topic: string, content: string | object): void {
    const payload = typeof content === 'string' ? content : JSON.stringify(content);
    if (!this.client.connected || this.published.get(topic) === payload) return;
    this.published.set(topic, payload);
    this.client.publish(topic, payload, { retain: true });
  }

  private receive(topic: string, payload: Buffer, isRetained: boolean): void {
    if (topic === BIRTH_TOPIC)
      return void (payload.toString() === 'online' && !isRetained && this.introduce());
    const parts = topic.split('/').slice(2);
    const [command, page] = parts;
    const tail = parts.join('/');
    if (PUBLISHED_TOPICS.includes(tail)) return;
    // A retained message comes again with each connection. Only pages and values are meant to.
    if (isRetained && command !== 'pages' && command !== 'values') return;
    const complain = (error: unknown): void => {
      if (!this.complaints.take()) return;
      const problem = problemOf(error, (message) => this.remote.show.withoutFolders(message));
      this.setup.log(`${quote(topic)}: ${problem.error}`);
      this.client.publish(`${this.base}error`, JSON.stringify({ topic, ...problem }));
    };
    try {
      this.remote.admit();
      if (!COMMAND_TOPICS.includes(tail.replace(/^pages\/[^/]*$/, 'pages/+')))
        throw new InputError(
          `That is no topic of a sign. End it in ${listOf(COMMAND_TOPICS).replace('+', 'PAGE')}.`,
        );
      if (payload.length > REQUEST_LIMITS.bytes)
        throw new InputError(`That is over the limit of ${count(REQUEST_LIMITS.bytes, 'byte')}. Send less.`);
      if (this.commands.pending.length >= MOST_WAITING)
        throw new InputError(`${MOST_WAITING} commands are waiting. Slow down.`);
      // Nobody waits for an answer here, so a page must be there before the values that follow it.
      this.commands.run(() => this.obey(command, page, payload)).catch(complain);
    } catch (error) {
      complain(error);
    }
  }

  private async obey(command: string, page: string, payload: Buffer): Promise<unknown> {
    const { remote } = this;
    const isEmpty = payload.length === 0;
    if (command === 'pages')
      return isEmpty ? remote.removePage(page) : remote.setPage(page, parseContent(payload));
    if (command === 'notifications') return isEmpty ? remote.dismiss() : remote.notify(parseContent(payload));
    // That is how a retained message is cleared.
    if (isEmpty) return;
    const body = parseJson(payload);
    return command === 'values'
      ? remote.setValues(body)
      : remote.setDisplay(command === 'light' ? displayBodyOf(body) : body);
  }

  private noteTrouble(trouble: string): void {
    if (trouble === this.lastTrouble || this.lastTrouble === 'closing') return;
    this.lastTrouble = trouble;
    this.setup.log(
      `No connection to the MQTT broker at ${this.setup.url.host}: ${trouble}. It is tried again every 2 s.`,
    );
  }
}
