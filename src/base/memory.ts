import { totalmem } from 'node:os';
import { InputError } from './errors.js';

export const MEGABYTE = 2 ** 20;

/** The bytes that this process may use: what LEDLOOM_MEMORY says, or else its container's or its machine's. */
export function memoryLimit(): number {
  const told = process.env.LEDLOOM_MEMORY?.trim();
  // Without a container's limit, Node gives 0, `undefined` or 2^64, by its version.
  if (!told) return Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) *([MG])i?B?$/i.exec(told) ?? [];
  if (!(Number(amount) > 0))
    throw new InputError(`LEDLOOM_MEMORY is "${told}", which is no size. Write it as 512MB or 2GB.`);
  return Number(amount) * MEGABYTE * (unit.toUpperCase() === 'G' ? 1024 : 1);
}
