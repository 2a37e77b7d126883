import { isPlainObject } from '../options/fields.js';

type Numbers = Uint8Array | Int16Array | Int32Array | Float32Array;

/**
 * Takes a driver back to how it was, so that it can be asked what a plan would cost. Its memory is its fields,
 * its typed arrays and the class instances that it was made with; plain objects and lists count as constants.
 */
export class Checkpoint {
  private readonly objects: { readonly live: object; readonly saved: object }[] = [];
  private readonly arrays: { readonly live: Numbers; readonly saved: Numbers }[] = [];

  constructor(driver: object) {
    const parts = new Set([driver]);
    for (const part of parts) {
      if (ArrayBuffer.isView(part))
        this.arrays.push({ live: part as Numbers, saved: (part as Numbers).slice() });
      else {
        this.objects.push({ live: part, saved: { ...part } });
        for (const field of Object.values(part) as unknown[]) if (isInstance(field)) parts.add(field);
      }
    }
  }

  /** Runs an action on the driver, and undoes it. */
  try<T>(action: () => T): T {
    for (const { live, saved } of this.objects) Object.assign(saved, live);
    for (const { live, saved } of this.arrays) saved.set(live);
    const result = action();
    for (const { live, saved } of this.objects) Object.assign(live, saved);
    for (const { live, saved } of this.arrays) live.set(saved);
    return result;
  }
}

function isInstance(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isPlainObject(value);
}
