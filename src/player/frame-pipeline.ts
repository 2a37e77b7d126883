import { type Pending, after } from '../base/pending.js';
import type { Delivery } from '../display/sending/dispatcher.js';
import type { Wall } from '../display/wall.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { Handoff } from '../handoff/handoff.js';
import type { Clock } from './clock.js';
import type { Screen } from './screen.js';

export interface PipelineSettings {
  readonly fps: number;
  /** The loads that a picture has to wait for, in virtual time. */
  loading(): Promise<unknown> | undefined;
  /** Called with each picture once its duties are known. */
  onPicture(picture: Framebuffer): void;
}

/** An effect that starts a load with every drawing must not hold a frame for ever. */
const MOST_REDRAWS = 4;

/** Makes one frame for the clock's `frameTime`: draws the picture, shades it, hands off breaths, and sends it. */
export class FramePipeline {
  readonly handoff: Handoff;
  /** Whether the frame under way waits for a load, and will be drawn again after it. */
  willRedraw = false;
  private readonly picture: Framebuffer;

  constructor(
    readonly wall: Wall,
    readonly screen: Screen,
    readonly clock: Clock,
    private readonly settings: PipelineSettings,
  ) {
    this.picture = new Framebuffer(wall.width, wall.height);
    this.handoff = new Handoff(wall, screen, settings.fps);
  }

  /** `at` is the scheduler's time that the frame is for. It `isRequested` if the scene did not foresee it. */
  send(at: number, isRequested: boolean): Pending<Delivery> {
    return after(this.draw(), () => this.deliver(at, isRequested));
  }

  private draw(redraws = 0): Pending {
    const { screen, handoff, picture } = this;
    const { frameTime } = this.clock;
    screen.retime(frameTime);
    picture.clear();
    screen.paint(picture, frameTime, handoff.watch());
    const loading = redraws < MOST_REDRAWS ? this.settings.loading() : undefined;
    this.willRedraw = loading !== undefined;
    return loading?.then(() => this.draw(redraws + 1));
  }

  private deliver(at: number, isRequested: boolean): Pending<Delivery> {
    const { wall, screen, clock, handoff, picture, settings } = this;
    const { frameTime } = clock;
    const levels = wall.sender.levelsOf(picture);
    const breaths = handoff.decide(levels, frameTime, clock.rate);
    // After one live value, another may come at any time, so the picture is not known to stay.
    const staysFor = (): number => (isRequested ? 0 : clock.whenIs(screen.nextChange(frameTime)) - at);
    const delivery = wall.send(levels, breaths, { at, fps: settings.fps, staysFor });
    settings.onPicture(picture);
    return delivery;
  }
}
