import type * as I2c from 'i2c-bus';
import { oneAtATime } from '../../base/pending.js';
import { requireNow } from '../../base/require.js';
import { type Adapter, type Bus, type Target, type TimedWrite, failedAfter } from '../bus.js';
import { DEFAULT_COST } from '../cost.js';
import { BusGauge } from '../gauge.js';
import { describeAdapter, refuseForeignBus } from './adapter.js';
import { claim } from './claim.js';
import { diagnose, moduleMissing } from './diagnose.js';
import { ThreadWrite } from './thread-write.js';
import { WriterThread } from './writer-thread.js';

const NOT_SENT = { message: 'an earlier write failed' };

function loadI2cBus(): typeof I2c {
  try {
    if (process.platform !== 'linux') throw new Error(`${process.platform} has no /dev/i2c-N`);
    return requireNow('i2c-bus') as typeof I2c;
  } catch (error) {
    throw moduleMissing(error);
  }
}

export async function inspectLinuxBus(number: number): Promise<Adapter> {
  const handle = await loadI2cBus().openPromisified(number);
  try {
    const abilities = await handle
      .i2cFuncs()
      .catch((error: unknown) => Promise.reject(diagnose(error, number)));
    return await describeAdapter(number, abilities);
  } finally {
    await handle.close();
  }
}

/** Opens `/dev/i2c-N` for some chips, which stay claimed until it is closed. */
export async function openLinuxBus(number: number, targets: readonly Target[], force: boolean): Promise<Bus> {
  const adapter = await inspectLinuxBus(number);
  if (!force) refuseForeignBus(number, adapter);
  const thread = adapter.smbusOnly ? undefined : await WriterThread.start();
  const bus = new LinuxBus(number, adapter, thread, force);
  try {
    for (const target of targets) bus.releases.push(await claim(number, target));
    return bus;
  } catch (error) {
    await bus.close();
    throw error;
  }
}

class LinuxBus implements Bus {
  readonly gauge: BusGauge;
  readonly releases: (() => Promise<void>)[] = [];
  /** A handle for each chip that has answered, so that one chip's failure closes no other's descriptor. */
  private readonly handles = new Map<number, I2c.PromisifiedBus>();
  private readonly openings = new Map<number, number>();
  private opened = 0;
  private asyncCalls = 0;
  /**
   * A mutex for i2c-bus's asynchronous calls. They run on Node's small thread pool, where a stuck bus must block only
   * one thread.
   */
  private readonly mutex = oneAtATime();

  constructor(
    private readonly number: number,
    readonly adapter: Adapter,
    private readonly thread: WriterThread | undefined,
    private readonly force: boolean,
  ) {
    this.gauge = new BusGauge(adapter.speed ?? DEFAULT_COST.speed);
  }

  async write(target: Target, writes: readonly Uint8Array[]): Promise<void> {
    let sent = 0;
    try {
      // A chip has a descriptor only after its first write.
      for (; sent < writes.length && !this.threadFor(target); sent++) {
        const bytes = Buffer.from(writes[sent]);
        await this.withHandle(target, async (handle) => {
          const began = performance.now();
          await this.writeOne(handle, target, bytes);
          this.gauge.noteWrite(bytes.length, performance.now() - began);
        });
      }
    } catch (error) {
      return this.fail(target, sent, error);
    }
    if (sent < writes.length) await this.post(target, writes, sent).finish();
  }

  canWriteAt(target: Target): boolean {
    return this.asyncCalls === 0 && this.threadFor(target) !== undefined;
  }

  writeAt(target: Target, writes: readonly Uint8Array[], at: number, onFailure: () => void): TimedWrite {
    return this.post(target, writes, 0, { at, onFailure });
  }

  async read(target: Target, register: number): Promise<number> {
    try {
      return await this.withHandle(target, async (handle) => {
        const began = performance.now();
        const value = await handle.readByte(target.address, register);
        this.gauge.noteRead(performance.now() - began);
        return value;
      });
    } catch (error) {
      await this.drop(target);
      throw diagnose(error, this.number, target, this.adapter);
    }
  }

  async close(): Promise<void> {
    // Release the locks first, because a thread that is stuck in a write never stops.
    await Promise.all(this.releases.splice(0).map((release) => release()));
    await this.thread?.stop();
    await this.mutex(() => undefined);
    await Promise.allSettled([...this.handles.values()].map((handle) => handle.close()));
    this.handles.clear();
  }

  /** The thread, if it can write to a target. */
  private threadFor(target: Target): WriterThread | undefined {
    return this.thread?.alive && this.descriptorOf(target) !== undefined ? this.thread : undefined;
  }

  /** Hands the thread the writes from the index `from` on. `threadFor` must allow it. */
  private post(
    target: Target,
    all: readonly Uint8Array[],
    from: number,
    timing?: { at: number; onFailure: () => void },
  ): TimedWrite {
    const thread = this.thread as WriterThread;
    const writes = all.slice(from);
    const descriptor = this.descriptorOf(target) as number;
    const opening = this.openings.get(target.address) ?? 0;
    const posted = thread.post({ descriptor, opening, writes, at: timing?.at });
    posted.onOutcome = ({ failure }) => failure && timing?.onFailure();
    return new ThreadWrite(thread, posted, ({ times, failure = NOT_SENT }) => {
      times.forEach((time, index) => this.gauge.noteWrite(writes[index].length, time));
      if (times.length === writes.length) return undefined;
      return this.fail(target, from + times.length, Object.assign(new Error(), failure));
    });
  }

  private async fail(target: Target, sent: number, error: unknown): Promise<never> {
    await this.drop(target);
    throw failedAfter(sent, diagnose(error, this.number, target, this.adapter));
  }

  private async writeOne(handle: I2c.PromisifiedBus, { address }: Target, bytes: Buffer): Promise<void> {
    if (!this.adapter.smbusOnly) {
      const { bytesWritten } = await handle.i2cWrite(address, bytes.length, bytes);
      if (bytesWritten !== bytes.length) throw new Error(`${bytesWritten} of ${bytes.length} bytes went out`);
    } else if (bytes.length === 1) await handle.sendByte(address, bytes[0]);
    else if (this.adapter.maxWrite === 2) await handle.writeByte(address, bytes[0], bytes[1]);
    else await handle.writeI2cBlock(address, bytes[0], bytes.length - 1, bytes.subarray(1));
  }

  private async withHandle<T>(
    { address }: Target,
    use: (handle: I2c.PromisifiedBus) => Promise<T>,
  ): Promise<T> {
    this.asyncCalls++;
    try {
      const handle = this.handles.get(address) ?? (await this.open(address));
      return await this.mutex(() => use(handle));
    } finally {
      this.asyncCalls--;
    }
  }

  /** Checks the adapter each time, because the bus number may now belong to another adapter. */
  private async open(address: number): Promise<I2c.PromisifiedBus> {
    if (!this.force) refuseForeignBus(this.number, await this.mutex(() => inspectLinuxBus(this.number)));
    const handle = await loadI2cBus().openPromisified(this.number);
    this.opened++;
    this.openings.set(address, this.opened);
    this.handles.set(address, handle);
    return handle;
  }

  /**
   * Reads i2c-bus's private list of file descriptors. If a later version lacks it, all writes use the slower
   * asynchronous calls.
   */
  private descriptorOf({ address }: Target): number | undefined {
    const inner = this.handles.get(address)?.bus() as { _peripherals?: (number | undefined)[] } | undefined;
    return inner?._peripherals?.[address];
  }

  /**
   * i2c-bus keeps a descriptor even when claiming the address failed, and would then write to address 0.
   * Opening afresh also finds a USB adapter that was plugged back in.
   */
  private async drop({ address }: Target): Promise<void> {
    const handle = this.handles.get(address);
    this.handles.delete(address);
    await handle?.close().catch(() => undefined);
  }
}
