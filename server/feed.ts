import type { ServerResponse } from 'node:http';
import type { Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import type { Preview } from './preview.js';

const FRAME_INTERVAL = 1000 / 40;

/** A page's end of the feed. */
interface Page {
  send(json: string): void;
  /** Whether it has yet to read what it was last sent. */
  isBehind(): boolean;
}

/** Streams a preview's state and frames to its pages. */
export class Feed {
  /** Each page, with the frame that it was last sent. */
  private readonly pages = new Map<Page, string>();
  private readonly timer = setInterval(() => this.sendFrame(), FRAME_INTERVAL);
  private readonly subscription: Subscription;

  constructor(private readonly preview: Preview) {
    this.subscription = preview.changes$.subscribe(() => {
      for (const page of this.pages.keys()) this.sendState(page);
    });
  }

  /** A browser opens only six plain connections to a server, so the page itself takes this kind. */
  addSocket(socket: WebSocket): void {
    const page = { send: (json: string) => socket.send(json), isBehind: () => socket.bufferedAmount > 0 };
    socket.on('error', () => socket.terminate()).on('close', () => this.pages.delete(page));
    this.sendState(page);
  }

  /** The same as server-sent events. */
  addStream(response: ServerResponse): void {
    const page = {
      send: (json: string) => response.write(`data: ${json}\n\n`),
      isBehind: () => response.writableNeedDrain,
    };
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 1000\n\n');
    response.on('close', () => this.pages.delete(page));
    this.sendState(page);
  }

  close(): void {
    clearInterval(this.timer);
    this.subscription.unsubscribe();
  }

  private sendState(page: Page): void {
    page.send(JSON.stringify(this.preview.state));
    this.pages.set(page, '');
  }

  private sendFrame(): void {
    this.preview.keepLooping();
    if (this.pages.size === 0) return;
    const event = JSON.stringify(this.preview.frame());
    for (const [page, last] of this.pages) {
      // A page that reads slowly skips frames, so nothing piles up for it.
      if (event === last || page.isBehind()) continue;
      page.send(event);
      this.pages.set(page, event);
    }
  }
}
