import type { Remote } from '../remote/remote.js';
import type { Message } from './topics.js';

/** After this many ms without a retained message, the broker is assumed to have sent them all. */
const QUIET_TIME = 300;
const MOST_HELD = 128;
/**
 * The order in which retained messages apply. Pages may declare values, and a single value overrides an object of
 * values.
 */
const ORDER = ['pages/+', 'values', 'values/+'];

/** The part of the MQTT link that `CatchUp` uses. */
export interface CommandSink {
  /** The names that the sign obeys. Where their retained messages differ, the later name wins. */
  readonly addressees: readonly string[];
  take(message: Message): void;
  /** Runs an action after all the messages taken so far have been obeyed. */
  afterwards(action: (remote: Remote) => Promise<unknown>): void;
}

/**
 * Collects the retained messages at the start of one connection. They arrive in any order, so they are sorted before
 * they apply. A page that the broker no longer retains was cleared while the sign was away, and is removed.
 */
export class CatchUp {
  private held: Message[] = [];
  private readonly topics = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private hasBrokerKeptMessages = false;
  private stage: 'awaiting echo' | 'awaiting quiet' | 'done' = 'awaiting echo';

  constructor(private readonly sink: CommandSink) {}

  hold(message: Message): void {
    if (this.stage !== 'done') this.topics.add(message.topic);
    if (this.held.push(message) >= MOST_HELD) this.flush();
    this.awaitQuiet();
  }

  /** Applies the held messages. Call it before a live command, which is newer than all of them. */
  flush(): void {
    const { addressees } = this.sink;
    const rankOf = ({ pattern, addressee }: Message): number[] => [
      Math.min(1, ORDER.indexOf(pattern)),
      addressees.indexOf(addressee),
      ORDER.indexOf(pattern),
    ];
    const held = this.held.sort((a, b) => {
      const other = rankOf(b);
      return rankOf(a).reduce((order, rank, index) => order || rank - other[index], 0);
    });
    this.held = [];
    for (const message of held) this.sink.take(message);
  }

  /**
   * Call when the broker still retains the sign's `availability`. If it does not, the broker has lost all its messages,
   * and a missing page was not cleared on purpose.
   */
  noteRetainedAvailability(): void {
    this.hasBrokerKeptMessages = true;
  }

  /**
   * Call when the `availability` that the sign published after subscribing comes back. Retained messages come before
   * it.
   */
  noteEcho(): void {
    if (this.stage === 'awaiting echo') this.stage = 'awaiting quiet';
    this.awaitQuiet();
  }

  /** Call for a live message. A page that is set during the catch-up must not be removed as cleared. */
  noteLive({ topic }: Message): void {
    this.flush();
    if (this.stage === 'awaiting quiet') this.topics.add(topic);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private awaitQuiet(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.finish(), QUIET_TIME);
  }

  private finish(): void {
    this.flush();
    if (this.stage !== 'awaiting quiet') return;
    this.stage = 'done';
    this.sink.afterwards(async (remote) => {
      for (const [name, topic] of remote.pages.retained) {
        if (this.topics.has(topic)) continue;
        const isCleared = this.hasBrokerKeptMessages && this.sink.addressees.includes(topic.split('/')[1]);
        await (isCleared ? remote.removePage(name) : remote.noteRetained(name, undefined));
      }
    });
  }
}
