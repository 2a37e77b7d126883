import type { Wall } from '../../src/display/wall.js';
import type { Stats } from '../../src/index.js';
import { describeBreath, describeDisplay, describeStats } from '../../src/player/describe.js';
import { View } from './view.js';

/** For pipes and logs: no escape codes, an emulated picture a second at most, and other news once. */
export class PlainView extends View {
  private readonly told = new Set<string>();
  private picture = '';
  private status = '';

  constructor(wall: Wall) {
    super(wall, 1000);
  }

  stats(stats: Stats): void {
    this.status = describeStats(stats);
    for (const news of [describeDisplay(this.wall), ...stats.breaths.map(describeBreath)]) {
      if (!this.told.has(news)) console.log(news);
      this.told.add(news);
    }
  }

  protected draw(): void {
    // A real board's picture has no place in a log.
    if (!this.wall.isVisible || this.wall.outputBoard?.emulated === false) return;
    const picture = this.wall.snapshot().toString();
    if (picture !== this.picture) console.log(`${picture}\n${this.status}\n`);
    this.picture = picture;
  }
}
