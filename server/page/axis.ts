import type { PreviewState, Stretch } from '../protocol.js';
import { byId } from './dom.js';

/** In pixels. */
const SNAP_DISTANCE = 6;

/** The timeline's scale, between times and places on the page. */
export class Axis {
  readonly span: number;
  /** The times at which something happens, in order. */
  private readonly events: readonly number[];

  constructor({ span, tracks, labels }: Pick<PreviewState, 'span' | 'tracks' | 'labels'>) {
    this.span = span;
    const ofTracks = tracks.flatMap(({ start, end, keyframes }) => [start, end, ...keyframes]);
    const times = [0, span, ...ofTracks, ...labels.map(({ time }) => time)];
    this.events = [...new Set(times)].filter((time) => time <= span).sort((a, b) => a - b);
  }

  /** `x` is from the window's left edge. */
  timeAt(x: number): number {
    const { left, width } = byId('ruler').getBoundingClientRect();
    return Math.min(this.span, Math.max(0, Math.round(((x - left) / width) * this.span)));
  }

  /** The same, or the nearest event if that is close. */
  snappedAt(x: number): number {
    const time = this.timeAt(x);
    const nearest = this.events.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
    const reach = (SNAP_DISTANCE * this.span) / byId('ruler').clientWidth;
    return Math.abs(nearest - time) <= reach ? nearest : time;
  }

  eventBeside(time: number, direction: 1 | -1): number | undefined {
    const isBeyond = (event: number): boolean => direction * (event - time) > 0.5;
    return direction > 0 ? this.events.find(isBeyond) : this.events.findLast(isBeyond);
  }

  /** Puts an element at a time, or over a stretch. A style attribute would be against the security policy. */
  place<E extends HTMLElement>(element: E, when: number | Stretch): E {
    const percent = (time: number): string => `${(100 * time) / this.span}%`;
    const [start, end] = [when].flat().map((time) => Math.min(time, this.span));
    element.style.left = percent(start);
    if (typeof when !== 'number') element.style.width = percent(Math.max(0, end - start));
    return element;
  }
}

export function spellTime(time: number): string {
  return `${Number((time / 1000).toFixed(3))}s`;
}
