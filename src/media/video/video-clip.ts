import type { Budgeted } from '../../base/budget.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Rect, Size } from '../../graphics/geometry.js';
import type { Fit } from '../images/fit.js';

/** Where a video goes: an effect's stage will do. */
export interface VideoTarget extends Size, Budgeted {
  readonly speed: number;
  /** Whether its LEDs are RGB. True unless set. */
  readonly color?: boolean;
  progress(progress: { readonly task: string; readonly done: number | undefined }): void;
  warn(message: string): void;
  loadAhead(work: Promise<unknown>): void;
  onStop(cleanUp: () => void): void;
}

export interface VideoSettings {
  /** Unless set, `contain`, with flat borders trimmed. */
  readonly fit: Fit | undefined;
  /** In the pixels of the picture as it is shown: upright, and square. */
  readonly crop: Rect | undefined;
  readonly enhance: boolean;
  /** `Infinity` for a loop. */
  readonly plays: number;
  /** The time in the file at which each play begins, in ms. */
  readonly from: number;
}

/** A video in the shape of an effect's clip. */
export interface VideoClip {
  readonly duration: number;
  readonly cycle: number;
  readonly bounds: Rect;
  draw(frame: Framebuffer, time: number): void;
  nextChange(time: number): number;
}
