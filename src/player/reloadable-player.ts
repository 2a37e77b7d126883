import { isDeepStrictEqual } from 'node:util';
import type { Emulation } from '../display/emulation.js';
import type { DisplayOptions } from '../display/options.js';
import { type Wall, wallOf } from '../display/wall.js';
import { withoutOrigins } from '../options/written.js';
import type { Effect } from '../timeline/effect/effect.js';
import { Playback } from './playback.js';
import type { PlayOptions } from './player.js';

/** A player with a display of its own, which it can change. After a bad scene or display, the last good one plays on. */
export class ReloadablePlayer extends Playback {
  private isStarted = false;

  constructor(
    private display: DisplayOptions,
    options: PlayOptions,
    private readonly emulation?: Emulation,
  ) {
    super(wallOf(display, emulation), options);
  }

  /** One call at a time. If the first fails, the player has ended. */
  async show(scene: Effect, display: DisplayOptions): Promise<void> {
    const isSame = isDeepStrictEqual(withoutOrigins(display), withoutOrigins(this.display));
    if (this.isStarted) await (isSame ? this.swap(scene) : this.moveTo(display, scene));
    else {
      if (!isSame) this.replaceWall(wallOf(display, this.emulation));
      this.isStarted = true;
      await this.start(scene).ready;
    }
    this.display = display;
  }

  async close(keep = false): Promise<void> {
    await Promise.all([this.stop(), this.wall.close({ keep })]);
  }

  private async moveTo(display: DisplayOptions, scene: Effect): Promise<void> {
    const wall = wallOf(display, this.emulation);
    const loaded = await this.loader.loadFor(wall, scene, { loop: this.options.loop });
    try {
      await this.leaveDisplay();
      await this.openOrRestore(wall);
      this.screen.swap(loaded, this.clock.time);
      await this.loader.reloadAll();
      this.loader.adopt(loaded);
      this.screen.seek(0, this.clock.time);
    } finally {
      loaded.release();
      this.takeDisplay();
    }
  }

  private async openOrRestore(wall: Wall): Promise<void> {
    try {
      await this.open(wall);
    } catch (error) {
      await this.open(wallOf(this.display, this.emulation)).catch((cause: unknown) => this.fail(cause));
      throw error;
    }
  }

  private async open(wall: Wall): Promise<void> {
    // The new display may want the same chips, so the old one has to let go first.
    await this.wall.close();
    if (this.isStopped) return;
    this.replaceWall(wall);
    await wall.start();
  }

  private replaceWall(wall: Wall): void {
    const before = this.wall;
    for (const tile of before.layout.tiles) this.problems.endFault(tile);
    wall.inheritPower(before);
    this.wall$.next(wall);
  }
}
