import type { ServerResponse } from 'node:http';
import type { Observable, Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import type { FrameMessage, StateMessage } from './protocol.js';

const FRAME_INTERVAL = 1000 / 40;

/** A page's end of the feed. */
interface Page {
  send(json: string): void;
  /** Whether it has yet to read what it was last sent. */
  isBehind(): boolean;
}

/** What a page shows. */
export interface Watched {
  readonly changes$: Observable<void>;
  readonly pageState: StateMessage;
  frame(): FrameMessage;
}

/** Streams state and frames to pages. Without one, it does nothing. */
export class Feed {
  /** Each page, with what it was last sent. */
  private readonly pages = new Map<Page, { state?: string; frame?: string }>();
  private timer: NodeJS.Timeout | undefined;
  private state: string | undefined;
  private readonly subscription: Subscription;

  constructor(private readonly watched: Watched) {
    this.subscription = watched.changes$.subscribe(() => (this.state = undefined));
  }

  /** A browser opens only six plain connections to a server, so the page itself takes this kind. */
  addSocket(socket: WebSocket): void {
    const page = { send: (json: string) => socket.send(json), isBehind: () => socket.bufferedAmount > 0 };
    socket.on('error', () => socket.terminate()).on('close', () => this.pages.delete(page));
    this.add(page);
  }

  /** The same as server-sent events. */
  addStream(response: ServerResponse): void {
    const page = {
      send: (json: string) => response.write(`data: ${json}\n\n`),
      isBehind: () => response.writableNeedDrain,
    };
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 1000\n\n');
    response.on('close', () => this.pages.delete(page));
    this.add(page);
  }

  close(): void {
    clearTimeout(this.timer);
    this.subscription.unsubscribe();
  }

  private add(page: Page): void {
    this.pages.set(page, {});
    this.send();
  }

  private send(): void {
    clearTimeout(this.timer);
    if (this.pages.size === 0) return;
    this.timer = setTimeout(() => this.send(), FRAME_INTERVAL);
    const state = (this.state ??= JSON.stringify(this.watched.pageState));
    const frame = JSON.stringify(this.watched.frame());
    for (const [page, last] of this.pages) {
      // A page that reads slowly skips some, so nothing piles up for it.
      if (page.isBehind()) continue;
      if (state !== last.state) page.send(state);
      if (state !== last.state || frame !== last.frame) page.send(frame);
      this.pages.set(page, { state, frame });
    }
  }
}
