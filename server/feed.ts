import type { Observable, Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import type { FrameMessage, PanelMessage, StateMessage } from './protocol.js';

const FRAME_INTERVAL = 1000 / 40;

/** The source of the state and the frames that a web page shows. */
export interface FeedSource {
  readonly changes$: Observable<void>;
  readonly pageState: StateMessage;
  /** The same object for as long as the display stays. */
  readonly panel: PanelMessage;
  frame(): FrameMessage;
}

/** Streams state and frames to web pages over WebSockets. It is idle while no page is connected. */
export class Feed {
  /** Each page, with what it was last sent. */
  private readonly pages = new Map<WebSocket, { state?: string; frame?: string; panel?: PanelMessage }>();
  private timer: NodeJS.Timeout | undefined;
  private state: string | undefined;
  private readonly subscription: Subscription;

  constructor(private readonly source: FeedSource) {
    this.subscription = source.changes$.subscribe(() => (this.state = undefined));
  }

  addSocket(socket: WebSocket): void {
    socket.on('error', () => socket.terminate()).on('close', () => this.pages.delete(socket));
    this.pages.set(socket, {});
    this.send();
  }

  close(): void {
    clearTimeout(this.timer);
    this.subscription.unsubscribe();
  }

  private send(): void {
    clearTimeout(this.timer);
    if (this.pages.size === 0) return;
    this.timer = setTimeout(() => this.send(), FRAME_INTERVAL);
    this.state ??= JSON.stringify(this.source.pageState);
    const { state } = this;
    const { panel } = this.source;
    const frame = JSON.stringify(this.source.frame());
    for (const [page, last] of this.pages) {
      // A page that reads slowly skips frames, so that no backlog builds up.
      if (page.bufferedAmount > 0) continue;
      if (state !== last.state) page.send(state);
      if (panel.drawing !== last.panel?.drawing) page.send(JSON.stringify(panel));
      if (state !== last.state || frame !== last.frame) page.send(frame);
      this.pages.set(page, { state, frame, panel });
    }
  }
}
