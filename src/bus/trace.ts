import { round } from '../base/numbers.js';
import { code, isFunction } from '../options/scalars.js';

/** One transfer that went over a bus. */
export interface Transfer {
  readonly bus: number;
  readonly address: number;
  readonly direction: 'write' | 'read';
  /** The bytes after the address. */
  readonly bytes: Uint8Array;
}

/** Called with each transfer, and its time in ms on the display's clock. */
export type TransferListener = (transfer: Transfer, time: number) => void;

export const transferListener = code<TransferListener>('a function', isFunction)
  .optional()
  .about('Hears of each transfer, and its time.');

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** A line of a trace file. Users store these: the format may gain keys but never change one. */
export function traceLine(time: number, { bus, address, direction, bytes }: Transfer): string {
  return `${JSON.stringify({ t: round(time, 3), bus, address, [direction]: hexOf(bytes) })}\n`;
}

export const TRACE_START = /^\{"t":[\d.]+,"bus":\d+,/;
