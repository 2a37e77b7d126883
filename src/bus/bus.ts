import { HardwareError } from '../base/errors.js';
import type { Pending } from '../base/pending.js';
import { hex, listOf } from '../base/words.js';
import type { CostModel } from './cost.js';
import type { BusGauge } from './gauge.js';

/** A chip on a bus. The name is for error messages. */
export interface Target {
  readonly name: string;
  readonly address: number;
  /** All that a chip of its kind can have. */
  readonly addresses?: readonly number[];
  /** The flags that point a command at the chip's display, for advice. */
  readonly flags: string;
}

/** What an adapter says of itself. */
export interface Adapter extends Partial<CostModel> {
  readonly name?: string;
  /** The number of the physical bus. For a multiplexer's channel, this is the parent bus. */
  readonly wire?: number;
  readonly smbusOnly?: boolean;
  readonly timesOutOnNoAnswer?: boolean;
}

/** Writes that wait on a bus for their time. */
export interface TimedWrite {
  readonly status: 'waiting' | 'sending' | 'sent' | 'failed' | 'cancelled';
  readonly beganAt: number | undefined;
  /** The ms that they took, once they are sent on a real bus. */
  readonly duration?: number | undefined;
  /** Withdraws them, unless they have begun. */
  cancel(): void;
  /** Gives what `write` would have. It is synchronous once they are sent. Call it once. */
  finish(): Pending;
}

export interface Bus {
  readonly adapter: Adapter;
  /** Measures the real time of its transfers. An emulated bus has no gauge. */
  readonly gauge?: BusGauge;
  /** Sends each write as one transfer, in order. Stops at the first to fail, with a `TransferError`. */
  write(target: Target, writes: readonly Uint8Array[]): Pending;
  /** Whether `writeAt` works for a target now. */
  canWriteAt?(target: Target): boolean;
  /**
   * Sends writes at a time of the display's clock, without the event loop's help. They go in the order of the calls.
   * If they fail, `onFailure` is called, and the target's later timed writes are cancelled.
   */
  writeAt?(target: Target, writes: readonly Uint8Array[], at: number, onFailure: () => void): TimedWrite;
  read(target: Target, register: number): Pending<number>;
  close(): Pending;
}

export const IF_SURE = 'If you are sure, add --force, or force: true in code.';

export const CHECK_WIRING =
  'Check the power, SDA and SCL, the address pins and, if the chip has one, that SDB is high';

/** A sentence on where else a silent chip may be, with a space before it; or nothing, if it has only one address. */
export function otherAddressesOf({ name, address, addresses = [] }: Target): string {
  const others = addresses.filter((each) => each !== address).sort((a, b) => a - b);
  if (others.length === 0) return '';
  const [lowest, highest] = [Math.min(...addresses), Math.max(...addresses)];
  const isRange = others.length > 4 && highest - lowest === others.length;
  const where = isRange ? `any address from ${hex(lowest)} to ${hex(highest)}` : listOf(others.map(hex));
  return ` By its address pins, a ${name} can also be at ${where}.`;
}

export class TransferError extends HardwareError {
  /** How many writes went through before the failure. */
  sent = 0;
}

export function failedAfter(sent: number, error: TransferError): TransferError {
  error.sent = sent;
  return error;
}
