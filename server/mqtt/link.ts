import { createHash, randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { type IClientOptions, type MqttClient, connect } from 'mqtt';
import type { Subscription } from 'rxjs';
import { CommandQueue } from '../../src/base/command-queue.js';
import { settlesWithin } from '../../src/base/pending.js';
import { quote } from '../../src/base/words.js';
import { InputError } from '../../src/index.js';
import { problemOf } from '../http.js';
import type { Remote } from '../remote/remote.js';
import { TokenBucket, limitedBy } from '../token-bucket.js';
import { CatchUp } from './catch-up.js';
import { Discovery, type DiscoverySetup, USUAL_PREFIX } from './discovery.js';
import { padJson } from './pad-json.js';
import { MOST_BUFFERED_BYTES, SIZE_LIMIT_OPTIONS, limitPacketSize } from './size-limit.js';
import { type Message, PUBLISHED_TOPICS, checkMessage, messageOf, obey } from './topics.js';

export interface MqttSetup {
  /** The broker's URL. It may contain a password, so only its host is ever logged. */
  readonly url: URL;
  readonly name: string;
  /** The group names that the sign also obeys, the largest group first. */
  readonly groups: readonly string[];
  readonly login: Pick<IClientOptions, 'username' | 'password' | 'ca' | 'cert' | 'key'>;
  readonly discovery?: DiscoverySetup;
  readonly log: (message: string) => void;
}

const MOST_WAITING = 256;
const RETRY_INTERVAL = 2000;
/** The most ms to wait for the broker when closing. */
const CLOSE_TIMEOUT = 1000;
/** If the sign's own message has not come back after this many ms, the login probably lacks rights. */
const ECHO_TIMEOUT = 3000;
/** Two connections in a row that last less than this many ms show that another client has the same id. */
const BRIEF_CONNECTION = 2 * RETRY_INTERVAL;
/** An oversized message is listed as a fault for this many ms after it last came. */
const OVERSIZED_FAULT_TIME = 60_000;

/**
 * Takes a sign's commands and publishes its state over MQTT. It connects in the background, and reconnects by itself.
 */
export class MqttLink {
  private readonly client: MqttClient;
  private readonly base: string;
  private readonly discovery: Discovery;
  private readonly published = new Map<string, string>();
  private readonly statePublishing: Subscription;
  private readonly refusalRate = new TokenBucket(10, 1000);
  private readonly commands = new CommandQueue();
  private connection: Connection | undefined;
  private briefConnections = 0;
  private lastFailure: string | undefined;
  /** Set while an oversized message is listed as a fault. */
  private oversizedTimer: NodeJS.Timeout | undefined;
  private isClosing = false;

  constructor(
    private readonly remote: Remote,
    private readonly setup: MqttSetup,
  ) {
    const { url, name, login, discovery = { mode: 'on', prefix: USUAL_PREFIX } } = setup;
    this.base = `ledloom/${name}/`;
    this.discovery = new Discovery(remote, name, discovery, (topic, content) => this.retain(topic, content));
    this.client = connect(`${url.protocol}//${url.host}${url.pathname}`, {
      ...login,
      ...SIZE_LIMIT_OPTIONS,
      // The id stays the same after a power cut, so the broker drops the dead connection at once. Otherwise that
      // connection's will would mark the sign offline later.
      clientId: clientIdFrom(`${hostname()} ${name}`),
      will: { topic: `${this.base}availability`, payload: Buffer.from('offline'), retain: true, qos: 1 },
      reconnectPeriod: RETRY_INTERVAL,
      reconnectOnConnackError: true,
      connectTimeout: 10_000,
      resubscribe: false,
      queueQoSZero: false,
      manualConnect: true,
      writeCache: false,
    });
    limitPacketSize(this.client, () => this.reportOversized());
    this.client
      .on('connect', () => this.startConnection())
      .on('error', (error) =>
        this.logFailure(error.message || ((error as NodeJS.ErrnoException).code ?? 'no answer')),
      )
      .on('close', () => this.noteClosed())
      .on('message', (topic, payload, { retain }) => this.receive(topic, payload, retain))
      .connect();
    this.statePublishing = remote.changes$
      .pipe(limitedBy(new TokenBucket(5, 1000)))
      .subscribe(() => this.publishState());
  }

  /** The broker sends no will after a clean disconnect, so this publishes `offline` first. */
  async close(): Promise<void> {
    const { client } = this;
    this.isClosing = true;
    this.statePublishing.unsubscribe();
    clearTimeout(this.oversizedTimer);
    this.forgetConnection();
    if (!client.connected) return void client.end(true);
    const disconnected = client
      .publishAsync(`${this.base}availability`, 'offline', { retain: true, qos: 1 })
      .then(() => client.endAsync());
    await settlesWithin(disconnected, CLOSE_TIMEOUT);
    client.end(true);
    client.stream.destroy();
  }

  private startConnection(): void {
    const { name, groups, url, log } = this.setup;
    const addressees = [...groups, name];
    const connection: Connection = {
      began: performance.now(),
      catchUp: new CatchUp({
        addressees,
        take: (message) => this.take(message, true),
        afterwards: (action) => void this.commands.run(() => action(this.remote)).catch(() => undefined),
      }),
      echoTimer: setTimeout(() => {
        log(
          `The MQTT broker at ${url.host} takes the login, but passes nothing on ${this.base}availability. ` +
            'Give this login the right to read and write ledloom/#.',
        );
      }, ECHO_TIMEOUT),
      probed: new Set(),
    };
    this.connection = connection;
    this.lastFailure = undefined;
    // Subscribe to every topic under each name, so that a mistyped topic gets an error.
    const topics = [...addressees.map((each) => `ledloom/${each}/#`), ...this.discovery.subscriptions];
    // Mosquitto 2.0.11 waits for an acknowledgement of each QoS 1 message that it has left out as too large for an
    // MQTT 5 client. After 20 of those, it sends no more.
    const qos = this.client.options.protocolVersion === 5 ? 0 : 1;
    // The sign announces itself only after subscribing, so that it misses no command that answers the announcement.
    this.client.subscribe(topics, { qos }, (error) => {
      if (this.connection !== connection) return;
      if (error) log(`The MQTT broker refuses a topic (${error.message}). Check this login's rights.`);
      this.announce();
    });
  }

  private announce(): void {
    this.published.clear();
    this.publishState();
    this.sayOnline();
  }

  private sayOnline(): void {
    this.client.publish(`${this.base}availability`, 'online', { retain: true, qos: 1 });
  }

  private publishState(): void {
    if (!this.client.connected) return;
    this.discovery.publish();
    this.retain(`${this.base}state`, this.remote.state);
  }

  private retain(topic: string, content: string | object): void {
    const payload = typeof content === 'string' ? content : padJson(JSON.stringify(content), topic);
    if (this.published.get(topic) === payload) return;
    this.published.set(topic, payload);
    this.client.publish(topic, payload, { retain: true });
  }

  private receive(topic: string, payload: Buffer, isRetained: boolean): void {
    const { connection, discovery } = this;
    if (!connection) return;
    if (topic === discovery.configTopic) return void (isRetained && discovery.readEarlierConfig(payload));
    if (discovery.birthTopics.includes(topic))
      return void (payload.toString() === 'online' && !isRetained && this.announce());
    if (topic === `${this.base}availability`)
      return isRetained
        ? connection.catchUp.noteRetainedAvailability()
        : this.noteAvailability(connection, payload.toString());
    const message = messageOf(topic, payload);
    if (PUBLISHED_TOPICS.includes(message.pattern)) return;
    if (!isRetained) {
      connection.catchUp.noteLive(message);
      this.take(message, false);
    } else if (connection.probed.has(topic)) this.noteRetained(message);
    // A retained message comes again with each connection. Only pages and values may be replayed like that.
    else if (['pages', 'values'].includes(message.command)) connection.catchUp.hold(message);
  }

  private noteAvailability(connection: Connection, availability: string): void {
    // An `offline` is the will of an earlier connection, and has to be overwritten.
    if (availability !== 'online') return this.sayOnline();
    if (!connection.echoTimer) return;
    clearTimeout(connection.echoTimer);
    connection.echoTimer = undefined;
    connection.catchUp.noteEcho();
    this.setup.log(`Connected to the MQTT broker at ${this.setup.url.host}, as ${this.base}.`);
  }

  private take(message: Message, isRetained: boolean): void {
    const reportRefusal = (error: unknown): void => this.reportRefusal(message.topic, error);
    try {
      this.remote.admit();
      checkMessage(message);
      if (this.commands.pending.length >= MOST_WAITING)
        throw new InputError(`${MOST_WAITING} commands are waiting. Slow down.`);
      // An MQTT sender cannot wait for an answer, so commands run in order: a page loads before the values that follow
      // it.
      this.commands.run(() => obey(this.remote, message, isRetained)).catch(reportRefusal);
      if (message.command !== 'pages' || message.payload.length === 0) return;
      if (isRetained) this.noteRetained(message);
      else this.askIfRetained(message);
    } catch (error) {
      reportRefusal(error);
    }
  }

  /** Finds out whether a live message was also retained, by subscribing again: the broker then resends it if it was. */
  private askIfRetained({ topic, name = '' }: Message): void {
    const { client, connection } = this;
    if (!connection || connection.probed.has(topic) || this.remote.pages.retained.get(name) === topic) return;
    connection.probed.add(topic);
    client.subscribe(topic, () =>
      client.unsubscribe(topic, () => setTimeout(() => connection.probed.delete(topic), 500).unref()),
    );
  }

  private noteRetained({ topic, name = '' }: Message): void {
    void this.commands.run(() => this.remote.noteRetained(name, topic));
  }

  private reportRefusal(topic: string, error: unknown): void {
    if (!this.refusalRate.take()) return;
    const problem = problemOf(error, (message) => this.remote.show.withoutFolders(message));
    this.setup.log(`${quote(topic)}: ${problem.error}`);
    const errorTopic = `${this.base}error`;
    this.client.publish(errorTopic, padJson(JSON.stringify({ topic, ...problem }), errorTopic));
  }

  private reportOversized(): void {
    const { faults } = this.remote;
    this.forgetConnection();
    clearTimeout(this.oversizedTimer);
    this.oversizedTimer = setTimeout(() => {
      this.oversizedTimer = undefined;
      faults.clear('oversized message');
    }, OVERSIZED_FAULT_TIME).unref();
    faults.raise(
      'oversized message',
      `The MQTT broker at ${this.setup.url.host} sent a message of over ${MOST_BUFFERED_BYTES / 2 ** 20} MB, ` +
        'so the sign had to connect again. Send less. If the message is retained, clear it: ' +
        "\"mosquitto_sub -t 'ledloom/#' -F '%l %t'\" lists the size of each topic.",
    );
  }

  private noteClosed(): void {
    const { connection } = this;
    this.forgetConnection();
    if (this.lastFailure === undefined) this.logFailure('the connection has closed');
    if (!connection) return;
    const wasBrief = performance.now() - connection.began < BRIEF_CONNECTION;
    this.briefConnections = wasBrief ? this.briefConnections + 1 : 0;
    if (this.briefConnections >= 2) this.client.options.clientId = clientIdFrom(randomBytes(16));
  }

  private forgetConnection(): void {
    this.connection?.catchUp.stop();
    clearTimeout(this.connection?.echoTimer);
    this.connection = undefined;
  }

  private logFailure(failure: string): void {
    if (failure === this.lastFailure || this.isClosing) return;
    // The fault for an oversized message already explains why connections close.
    if (this.oversizedTimer) return;
    this.lastFailure = failure;
    this.setup.log(
      `No connection to the MQTT broker at ${this.setup.url.host}: ${failure}. It is tried again every 2 s.`,
    );
  }
}

interface Connection {
  readonly began: number;
  readonly catchUp: CatchUp;
  /** The timer that warns of missing rights. It is cleared when the sign's own `availability` comes back. */
  echoTimer: NodeJS.Timeout | undefined;
  /** The page topics that `askIfRetained` is subscribing to again. */
  readonly probed: Set<string>;
}

/** Every broker takes ids of up to 23 characters. */
function clientIdFrom(seed: string | Buffer): string {
  return `ledloom-${createHash('sha256').update(seed).digest('hex').slice(0, 12)}`;
}
