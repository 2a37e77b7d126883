import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { join, resolve } from 'node:path';

const SOURCE = resolve('test/support/i2c-stand-in.c');
const LIBRARY = resolve('node_modules/.cache/i2c-stand-in.so');

const ABILITIES = { i2c: 0x0eff_0009, 'smbus-block': 0x0c1e_0000, 'smbus-byte': 0x001e_0000, none: 0 };

/** Compiles the stand-in for `/dev/i2c-N`, or says why it cannot run here. */
export function buildStandIn(): string | undefined {
  if (process.platform !== 'linux') return 'they need Linux';
  try {
    createRequire(import.meta.url)('i2c-bus');
  } catch {
    return 'i2c-bus is not built';
  }
  mkdirSync(join(LIBRARY, '..'), { recursive: true });
  execFileSync('cc', ['-O2', '-Wall', '-shared', '-fPIC', '-o', LIBRARY, SOURCE, '-ldl']);
  return undefined;
}

export interface BusSetup {
  readonly chips?: readonly number[];
  readonly abilities?: keyof typeof ABILITIES;
  readonly openErrno?: number;
  /** With a clock, each transfer blocks for its time on the wire. */
  readonly speed?: number;
  readonly gap?: number;
  readonly maxWrite?: number;
  /** Every so many writes, one fails halfway. */
  readonly failEvery?: number;
  /** The chance that a write fails halfway. It is seeded, and the same in every process. */
  readonly noise?: number;
  /** What sysfs tells. */
  readonly name?: string;
  readonly statedClock?: number;
}

export interface LoggedTransfer {
  readonly time: number;
  readonly address: number;
  readonly kind: 'w' | 'f' | 'r';
  readonly bytes: Buffer;
}

let busesMade = 0;

/** One `/dev/i2c-N`, for child processes that run with its `env`. Buses in one folder share an `env`. */
export class StandInBus {
  /** ledloom's lock is machine-wide, so tests that run side by side must not share a number. */
  readonly number = 100 + (process.pid % 10_000) * 100 + (busesMade++ % 100);
  readonly env: Record<string, string>;
  private readonly folder: string;

  constructor(root: string, setup: BusSetup = {}) {
    const { abilities = 'i2c', openErrno = 0, speed = 0, gap = 50, maxWrite = 0, failEvery = 0 } = setup;
    this.env = { LD_PRELOAD: LIBRARY, I2C_STAND_IN: root, UV_USE_IO_URING: '0' };
    this.folder = join(root, `i2c-${this.number}`);
    mkdirSync(join(this.folder, 'sys/of_node'), { recursive: true });
    this.put(
      'adapter',
      [ABILITIES[abilities], openErrno, speed, gap, maxWrite, failEvery, setup.noise ?? 0].join(' '),
    );
    this.rename(setup.name ?? 'stand-in');
    if (setup.statedClock !== undefined) {
      this.put(
        'sys/of_node/clock-frequency',
        Buffer.from(setup.statedClock.toString(16).padStart(8, '0'), 'hex'),
      );
    }
    for (const address of setup.chips ?? [0x50]) this.plug(address);
  }

  get log(): LoggedTransfer[] {
    const file = join(this.folder, 'log');
    const lines = existsSync(file) ? readFileSync(file, 'latin1').split('\n').slice(0, -1) : [];
    return lines.map((line) => {
      const [time, address, kind, bytes] = line.split(' ');
      return {
        time: Number(time),
        address: parseInt(address, 16),
        kind: kind as LoggedTransfer['kind'],
        bytes: Buffer.from(bytes, 'hex'),
      };
    });
  }

  /** Another adapter has taken the bus's number. */
  rename(name: string): void {
    this.put('sys/name', `${name}\n`);
  }

  /** `registers` is what reads give. */
  plug(address: number, registers: Uint8Array = new Uint8Array()): void {
    this.put(address.toString(16), registers);
  }

  /** A device whose reads give these bytes, whatever is written to it. */
  plugRom(address: number, bytes: Uint8Array): void {
    this.plug(address, bytes);
    this.put(`${address.toString(16)}.rom`, '');
  }

  /** From now on, each transfer blocks for a time and then fails; with errno 0, it then goes through. */
  fail(errno: number, milliseconds = 0): void {
    this.put('fault', `${milliseconds} ${errno}`);
  }

  mend(): void {
    this.put('fault', '');
  }

  unplug(address: number): void {
    rmSync(join(this.folder, address.toString(16)));
  }

  refuseReads(address: number): void {
    this.put(`${address.toString(16)}.mute`, '');
  }

  /** The device node goes too, as when a USB adapter is unplugged. */
  removeAdapter(): void {
    this.fail(constants.errno.ENODEV);
    rmSync(join(this.folder, 'adapter'));
  }

  giveToKernelDriver(address: number): void {
    this.put(`${address.toString(16)}.busy`, '');
  }

  private put(name: string, content: string | Uint8Array): void {
    // By renaming, since a running program must never find the file empty.
    const draft = join(this.folder, 'draft');
    writeFileSync(draft, content);
    renameSync(draft, join(this.folder, name));
  }
}
