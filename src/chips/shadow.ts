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
    const transfer = new Uint8Array(last - first + 2);
    transfer[0] = lead;
    for (let index = 1, address = first % bytes.length; index < transfer.length; index++) {
      transfer[index] = bytes[address] = wanted[address];
      if (++address === bytes.length) address = 0;
    }
    return transfer;
  }
}

/** Single settings, each sent only when it changes. */
export class Settings<Key> {
  private readonly sent = new Map<Key, number>();

  /** Records the value, and says whether it has to be sent. */
  change(key: Key, value: number): boolean {
    if (this.sent.get(key) === value) return false;
    this.sent.set(key, value);
    return true;
  }

  get(key: Key): number | undefined {
    return this.sent.get(key);
  }

  forget(): void {
    this.sent.clear();
  }
}
