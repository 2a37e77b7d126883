import { InputError } from '../base/errors.js';
import { isFunction } from '../options/scalars.js';

/**
 * A bus of your own: two methods of i2c-bus's promise API. Each may return at once or with a promise, and throws or
 * rejects when the transfer fails. ledloom never closes it.
 */
export interface BusObject {
  /** Sends `length` bytes to a 7-bit address, as one transfer. */
  i2cWrite(address: number, length: number, buffer: Buffer): unknown;
  /** Writes the register's number, and reads one byte after a repeated START. */
  readByte(address: number, register: number): number | PromiseLike<number>;
}

const METHODS = ['i2cWrite', 'readByte'];

export function checkBusObject(input: object, name: string): BusObject {
  const has = (method: string): boolean => isFunction(Reflect.get(input, method));
  const refuse = (problem: string): never => {
    throw new InputError(`${name} ${problem}`, { subject: name });
  };
  if (has('then')) refuse('is a promise. Await it first: "await i2c.openPromisified(1)".');
  if (has('promisifiedBus'))
    refuse('has the callback API of i2c-bus. Pass its promisifiedBus(), or open it with openPromisified.');
  const missing = METHODS.filter((method) => !has(method));
  if (missing.length > 0) {
    refuse(
      `lacks ${missing.join(' and ')}. A bus of your own needs i2cWrite(address, length, buffer) and ` +
        'readByte(address, register).',
    );
  }
  return input as BusObject;
}
