import { round } from '../base/numbers.js';

/** One transfer that went over a bus. */
export interface Transfer {
  readonly bus: number;
  readonly address: number;
  readonly direction: 'write' | 'read';
  /** The bytes after the address. */
  readonly bytes: Uint8Array;
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** A line of a trace file. Users store these: the format may gain keys but never change one. */
export function traceLine(time: number, { bus, address, direction, bytes }: Transfer): string {
  return `${JSON.stringify({ t: round(time, 3), bus, address, [direction]: hexOf(bytes) })}\n`;
}
