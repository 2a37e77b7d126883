import type { State } from './checkpoint.js';
import type { Run } from './plan-runs.js';

export const UNKNOWN = -1;

/** What we believe a block of write-only registers holds. */
export class Shadow {
  readonly bytes: Int16Array;

  /** `isHole` marks addresses with no register behind them: they count as zero, and runs may cross them. */
  constructor(
    size: number,
    private readonly isHole: (address: number) => boolean = () => false,
  ) {
    this.bytes = new Int16Array(size);
    this.forget();
  }

  forget(): void {
    this.bytes.forEach((_, address) => (this.bytes[address] = this.isHole(address) ? 0 : UNKNOWN));
  }

  /** Forgets one of `count` equal slices. */
  forgetSlice(index: number, count: number): void {
    const size = Math.ceil(this.bytes.length / count);
    const end = Math.min(this.bytes.length, (index + 1) * size);
    for (let address = index * size; address < end; address++)
      if (!this.isHole(address)) this.bytes[address] = UNKNOWN;
  }

  listState(): readonly State[] {
    return [this.bytes];
  }

  /** The addresses, ascending, at which `wanted` differs. */
  changes(wanted: Uint8Array): number[] {
    const { bytes } = this;
    const changed: number[] = [];
    for (let address = 0; address < bytes.length; address++) {
      if (bytes[address] !== wanted[address]) changed.push(address);
    }
    return changed;
  }

  /** The transfer for a run, behind its register or command byte. The shadow takes on the run's bytes. */
  write(lead: number, { first, last }: Run, wanted: Uint8Array): Uint8Array {
    const { bytes } = this;
    const length = last - first + 1;
    // A Uint8Array over 64 bytes costs a microsecond to allocate; Buffer takes a slice of its pool.
    const transfer = length < 64 ? new Uint8Array(1 + length) : Buffer.allocUnsafe(1 + length);
    transfer[0] = lead;
    if (length > 16 && last < bytes.length) {
      const run = length === wanted.length ? wanted : wanted.subarray(first, last + 1);
      transfer.set(run, 1);
      bytes.set(run, first);
      return transfer;
    }
    for (let index = 1, address = first % bytes.length; index <= length; index++) {
      transfer[index] = bytes[address] = wanted[address];
      if (++address === bytes.length) address = 0;
    }
    return transfer;
  }
}

/** Single settings by register or command byte, each sent only when it changes. */
export class Settings {
  private readonly sent = new Int16Array(256).fill(UNKNOWN);

  /** Records the value, and says whether it has to be sent. */
  change(key: number, value: number): boolean {
    if (this.sent[key] === value) return false;
    this.sent[key] = value;
    return true;
  }

  listState(): readonly State[] {
    return [this.sent];
  }

  get(key: number): number | undefined {
    return this.sent[key] === UNKNOWN ? undefined : this.sent[key];
  }

  forget(): void {
    this.sent.fill(UNKNOWN);
  }
}
