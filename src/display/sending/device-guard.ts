import { HardwareError, type HardwareErrorCode } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import { IF_SURE } from '../../bus/bus.js';
import { busNameOf } from '../../bus/transport.js';
import { modelOf } from '../../chips/catalogue.js';
import type { Probe } from '../../chips/chip.js';
import type { ChipLayout } from '../tile-layout.js';

/** After this many ms without a transfer, someone could have swapped the device without any transfer failing. */
const LONG_SILENCE = 1000;
/** A read counts as refused after this many failures, since one may be noise. */
const TRIES = 3;

/** The codes by which an adapter reports that it, or the device, does not support a read. */
const REFUSALS: readonly HardwareErrorCode[] = ['no-answer', 'unsupported', 'transfer-failed'];

/** The transfers to one address. */
export interface DeviceAccess {
  read(register: number): Promise<number>;
  write(bytes: Uint8Array): Promise<void>;
}

/** Keeps LED data out of any other device at a real chip's address. The bus checks its adapter by itself. */
export class DeviceGuard {
  private isVerified = false;
  private heardAt = -Infinity;

  constructor(
    private readonly chip: ChipLayout,
    private readonly now: () => number,
  ) {}

  /** Whether `check` has to pass before the next byte is stored. */
  get isDue(): boolean {
    return this.isDueAt(this.now());
  }

  isDueAt(time: number): boolean {
    const { findStranger, spotCheck } = modelOf(this.chip.name);
    if (!this.isVerified) return findStranger !== undefined;
    return spotCheck !== undefined && time - this.heardAt > LONG_SILENCE;
  }

  /** Throws unless the device reads like the chip. If the only doubt is a long silence, a few reads are enough. */
  async check(access: DeviceAccess): Promise<void> {
    const { name, address } = this.chip;
    const { findStranger, spotCheck } = modelOf(name);
    const find = this.isVerified ? spotCheck : findStranger;
    this.isVerified = false;
    const stranger = await find?.(this.probeOf(access));
    if (stranger !== undefined) {
      throw new HardwareError(
        'wrong-device',
        `The device at ${hex(address)} on ${busNameOf(this.chip)} does not answer as a ${name} would, so nothing ` +
          `was stored in it. It may be ${stranger}. Check the bus and the address. ${IF_SURE}`,
      );
    }
    this.isVerified = true;
    this.noteAnswer();
  }

  /** `time` is in the future for a write that is queued. */
  noteAnswer(time = this.now()): void {
    this.heardAt = Math.max(this.heardAt, time);
  }

  /** After a failure, another device may have the address. */
  distrust(): void {
    this.isVerified = false;
  }

  private probeOf(access: DeviceAccess): Probe {
    const { name, address } = this.chip;
    // This write stores nothing, and throws if no device answers. So a missing device is not taken for one that refuses
    // reads.
    const greet = (): Promise<void> => access.write(Uint8Array.from(modelOf(name).greeting));
    const tryRead = async (register: number): Promise<number | undefined> => {
      for (let tries = 1; ; tries++) {
        const byte = await access.read(register).catch(() => undefined);
        if (byte !== undefined || tries === TRIES) return byte;
        await greet();
      }
    };
    const read = async (register: number): Promise<number> => {
      try {
        return await access.read(register);
      } catch (cause) {
        if (!(cause instanceof HardwareError && REFUSALS.includes(cause.code))) throw cause;
        await greet().catch(() => Promise.reject(cause));
        const byte = await tryRead(register);
        if (byte !== undefined) return byte;
        throw new HardwareError(
          cause.code,
          `The device at ${hex(address)} on ${busNameOf(this.chip)} takes writes but refuses reads, so there is no ` +
            `telling whether it is the ${name}, and nothing was stored in it. Check the bus and the address. ${IF_SURE}`,
          { cause },
        );
      }
    };
    return { address, read, tryRead };
  }
}
