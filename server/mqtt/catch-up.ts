import type { Remote } from '../remote/remote.js';
import type { Message } from './topics.js';

/** A broker that has sent nothing for this many ms has sent all that it retains. */
const QUIET_TIME = 300;
const MOST_HELD = 128;
/** Pages may declare values, and a bare value is more specific than an object of them. */
const ORDER = ['pages/+', 'values', 'values/+'];

/** What a catch-up needs of its link. */
export interface Inbox {
  /** The names that the sign obeys. Where their retained messages differ, the later name wins. */
  readonly addressees: readonly string[];
  take(message: Message): void;
  /** Runs after all that has been taken. */
  afterwards(action: (remote: Remote) => Promise<unknown>): void;
}

/**
 * What a broker has retained, at the start of one connection. It comes in no set order, so it is held and sorted. A
 * page that the broker had, and has no more, was cleared meanwhile.
 */
export class CatchUp {
  private held: Message[] = [];
  private readonly topics = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private brokerRemembers = false;
  private stage: 'unsure' | 'heard' | 'done' = 'unsure';

  constructor(private readonly inbox: Inbox) {}

  hold(message: Message): void {
    if (this.stage !== 'done') this.topics.add(message.topic);
    if (this.held.push(message) >= MOST_HELD) this.flush();
    this.awaitQuiet();
  }

  /** Call before a live command, which is newer than all of these. */
  flush(): void {
    const { addressees } = this.inbox;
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
    for (const message of held) this.inbox.take(message);
  }

  /** The sign's own last `availability` has come back. A broker that has lost that has cleared no page, but lost all. */
  noteMemory(): void {
    this.brokerRemembers = true;
  }

  /** What the sign sent after subscribing has come back, so what is retained has come before. */
  noteEcho(): void {
    if (this.stage === 'unsure') this.stage = 'heard';
    this.awaitQuiet();
  }

  /** A page that is set live counts as there. */
  noteLive({ topic }: Message): void {
    this.flush();
    if (this.stage === 'heard') this.topics.add(topic);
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
    if (this.stage !== 'heard') return;
    this.stage = 'done';
    this.inbox.afterwards(async (remote) => {
      for (const [name, topic] of remote.retainedPages) {
        if (this.topics.has(topic)) continue;
        const isCleared = this.brokerRemembers && this.inbox.addressees.includes(topic.split('/')[1]);
        await (isCleared ? remote.removePage(name) : remote.noteRetained(name, undefined));
      }
    });
  }
}
