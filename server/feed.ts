import type { ServerResponse } from 'node:http';
import type { Subscription } from 'rxjs';
import type { Preview } from './preview.js';
import type { Message } from './protocol.js';

const FRAME_INTERVAL = 1000 / 40;

/** Streams a preview's state and frames to its pages, as server-sent events. */
export class Feed {
  /** Each page, with the frame that it was last sent. */
  private readonly pages = new Map<ServerResponse, string>();
  private readonly timer = setInterval(() => this.sendFrame(), FRAME_INTERVAL);
  private readonly subscription: Subscription;

  constructor(private readonly preview: Preview) {
    this.subscription = preview.changes$.subscribe(() => {
      for (const page of this.pages.keys()) this.sendState(page);
    });
  }

  add(page: ServerResponse): void {
    page.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 1000\n\n');
    page.on('close', () => this.pages.delete(page));
    this.sendState(page);
  }

  close(): void {
    clearInterval(this.timer);
    this.subscription.unsubscribe();
  }

  private sendState(page: ServerResponse): void {
    page.write(eventOf(this.preview.state));
    this.pages.set(page, '');
  }

  private sendFrame(): void {
    this.preview.keepLooping();
    if (this.pages.size === 0) return;
    const event = eventOf(this.preview.frame());
    for (const [page, last] of this.pages) {
      // A page that reads slowly skips frames, so nothing piles up for it.
      if (event === last || page.writableNeedDrain) continue;
      page.write(event);
      this.pages.set(page, event);
    }
  }
}

function eventOf(message: Message): string {
  return `data: ${JSON.stringify(message)}\n\n`;
}
