import { constants } from 'node:os';
import { HardwareError, type HardwareErrorCode, firstLineOf } from '../base/errors.js';
import { oneAtATime } from '../base/pending.js';
import { hex, quote } from '../base/words.js';
import type { BusObject } from './bus-object.js';
import { type Bus, CHECK_WIRING, type Target, TransferError, failedAfter, otherAddressesOf } from './bus.js';
import { BusGauge } from './gauge.js';

interface Wrapping {
  /** What messages call the bus. */
  readonly name: string;
  /** The expected clock, in Hz. */
  readonly speed: number;
  readonly close?: () => Promise<void>;
}

/** Makes a `Bus` of anything with the two methods of i2c-bus. It makes one call at a time, and none after `close`. */
export function wrapBus(object: BusObject, { name, speed, close }: Wrapping): Bus {
  const gauge = new BusGauge(speed);
  const mutex = oneAtATime();
  /** After i2c-bus has failed to claim an address, it would send that chip's later transfers to address 0. */
  const unclaimed = new Map<number, TransferError>();
  let isClosed = false;

  const transfer = async <T>(target: Target, call: () => Promise<T>): Promise<T> => {
    if (isClosed) throw new TransferError('no-bus', `The display on ${name} has been closed.`);
    const refusal = unclaimed.get(target.address);
    if (refusal) throw refusal;
    try {
      return await call();
    } catch (cause) {
      const error = diagnose(cause, name, target);
      if (error.code === 'address-busy') unclaimed.set(target.address, error);
      throw error;
    }
  };
  const writeOne = async (address: number, bytes: Uint8Array): Promise<void> => {
    const began = performance.now();
    const result = await object.i2cWrite(address, bytes.length, Buffer.from(bytes));
    const written = (result as { bytesWritten?: number } | undefined)?.bytesWritten ?? bytes.length;
    if (written < bytes.length) throw new Error(`${written} of ${bytes.length} bytes went out`);
    gauge.noteWrite(bytes.length, performance.now() - began);
  };
  const readOne = async (address: number, register: number): Promise<number> => {
    const began = performance.now();
    const value = await object.readByte(address, register);
    if (!Number.isInteger(value) || value < 0 || value > 255)
      throw new Error(`readByte gave ${quote(value)}, not a byte`);
    gauge.noteRead(performance.now() - began);
    return value;
  };

  return {
    adapter: {},
    gauge,
    write: (target, writes) =>
      mutex(async () => {
        for (const [sent, bytes] of writes.entries()) {
          await transfer(target, () => writeOne(target.address, bytes)).catch((error: TransferError) => {
            throw failedAfter(sent, error);
          });
        }
      }),
    read: (target, register) => mutex(() => transfer(target, () => readOne(target.address, register))),
    close() {
      isClosed = true;
      return close?.();
    },
  };
}

/** Node has no name for this errno of Linux. */
const ERRNOS: Readonly<Record<string, number | undefined>> = { ...constants.errno, EREMOTEIO: 121 };

function diagnose(cause: unknown, bus: string, target: Target): TransferError {
  const { name, address } = target;
  const chip = `${name} at ${hex(address)} on ${bus}`;
  if (cause instanceof HardwareError)
    return new TransferError(cause.code, `Cannot reach ${chip}. ${cause.message}`, { cause });
  const fail = (kind: HardwareErrorCode, problem: string, advice: string): TransferError =>
    new TransferError(kind, `${problem} (${firstLineOf(cause) || 'no reason given'}). ${advice}`, { cause });
  const { code, errno = 0, syscall } = Object(cause) as NodeJS.ErrnoException;
  // Node's calls give a negative errno, i2c-bus's native calls a positive one.
  const is = (...names: string[]): boolean =>
    names.some((each) => each === code || ERRNOS[each] === Math.abs(errno));

  if (is('ENXIO', 'EREMOTEIO'))
    return fail('no-answer', `No answer from ${chip}`, `${CHECK_WIRING}.${otherAddressesOf(target)}`);
  if (is('ENOENT', 'ENODEV'))
    return fail('no-bus', `Cannot reach ${chip}`, 'Check that its adapter is enabled and plugged in.');
  if (is('EACCES', 'EPERM'))
    return fail('no-permission', `No permission to reach ${chip}`, 'Give this user access to the adapter.');
  if (is('EBUSY') && syscall === 'setAddr')
    return fail('address-busy', `A kernel driver holds the address of ${chip}`, 'Give the chip another.');
  if (is('EOPNOTSUPP', 'ENOTSUP', 'EINVAL'))
    return fail('unsupported', `A transfer to ${chip} was refused`, 'Try a lower maxWrite.');
  return fail(
    'transfer-failed',
    `A transfer to ${chip} failed`,
    'Check the wiring and the pull-up resistors, or lower the bus clock.',
  );
}
