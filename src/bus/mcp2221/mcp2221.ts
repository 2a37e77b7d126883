import { HardwareError } from '../../base/errors.js';
import { type Unlock, lock } from '../../base/lock.js';
import { oneAtATime } from '../../base/pending.js';
import type { BusObject } from '../bus-object.js';
import { HidLink } from './hid-link.js';
import { I2cEngine } from './i2c-engine.js';

/** An MCP2221 or MCP2221A as a bus. After it has been unplugged, each transfer tries to open it again. */
export class Mcp2221 implements BusObject {
  private engine: I2cEngine | undefined;
  private readonly mutex = oneAtATime();

  private constructor(
    private readonly speed: number,
    private readonly unlock: Unlock,
  ) {}

  static async open(speed: number): Promise<Mcp2221> {
    // The lock is for the whole bridge, because two users would read each other's responses.
    const unlock = await lock('mcp2221');
    if (!unlock) {
      throw new HardwareError(
        'in-use',
        'Another ledloom is already driving the MCP2221. Stop it first, or put all the chips into one display.',
      );
    }
    const bridge = new Mcp2221(speed, unlock);
    try {
      await bridge.connect();
      return bridge;
    } catch (error) {
      await unlock();
      throw error;
    }
  }

  i2cWrite(address: number, length: number, buffer: Buffer): Promise<void> {
    return this.transfer((engine) => engine.write(address, buffer.subarray(0, length)));
  }

  readByte(address: number, register: number): Promise<number> {
    return this.transfer((engine) => engine.read(address, register));
  }

  async close(): Promise<void> {
    await this.mutex(() => this.engine?.link.close());
    await this.unlock();
  }

  private async transfer<T>(action: (engine: I2cEngine) => Promise<T>): Promise<T> {
    return this.mutex(async () => {
      const engine = this.engine?.link.isAlive ? this.engine : await this.connect();
      try {
        return await action(engine);
      } catch (error) {
        if (engine.link.isAlive) await closingOnFailure(engine.link, engine.release());
        throw error;
      }
    });
  }

  /** The bridge forgets its clock without power, and a program that was killed can leave it in mid-transfer. */
  private async connect(): Promise<I2cEngine> {
    const engine = new I2cEngine(await HidLink.open());
    await closingOnFailure(
      engine.link,
      engine.release().then(() => engine.setClock(this.speed)),
    );
    this.engine = engine;
    return engine;
  }
}

/** An engine in an unknown state must get no data, which it could take for the rest of an earlier write. */
async function closingOnFailure(link: HidLink, step: Promise<void>): Promise<void> {
  try {
    await step;
  } catch (error) {
    await link.close();
    throw error;
  }
}
