import { HardwareError, firstLineOf } from '../../base/errors.js';
import { settlesWithin } from '../../base/pending.js';
import { type HidDevice, openDevice } from './open-device.js';

const REPORT_SIZE = 64;
/** In ms. A response normally takes one or two. */
const RESPONSE_TIMEOUT = 250;
/** In ms. Listing the USB devices can take seconds. */
const OPEN_TIMEOUT = 5000;
/** Responses to commands that were given up on can still be queued. */
const MOST_STALE_RESPONSES = 4;

/** Exchanges commands and responses with an MCP2221. Every wait has a limit. */
export class HidLink {
  /** False once USB has failed. The device then has to be opened again. */
  isAlive = true;

  private constructor(private readonly device: HidDevice) {}

  static async open(): Promise<HidLink> {
    const opening = openDevice();
    if (await settlesWithin(opening, OPEN_TIMEOUT)) return new HidLink(await opening);
    opening.then((device) => device.close()).catch(() => undefined);
    throw noResponse();
  }

  async exchange(command: readonly number[]): Promise<Buffer> {
    const asking = this.ask(command);
    try {
      // node-hid has a timeout for reads, but none for writes.
      const response = (await settlesWithin(asking, 2 * RESPONSE_TIMEOUT)) ? await asking : undefined;
      if (response) return response;
    } catch (cause) {
      await this.close();
      throw new HardwareError(
        'no-bus',
        `The bridge has gone (${firstLineOf(cause)}). Check its cable, and plug it in again.`,
        { cause },
      );
    }
    await this.close();
    throw noResponse();
  }

  async close(): Promise<void> {
    if (!this.isAlive) return;
    this.isAlive = false;
    await settlesWithin(this.device.close(), RESPONSE_TIMEOUT);
  }

  private async ask(command: readonly number[]): Promise<Buffer | undefined> {
    // The first byte is the report ID, which is 0 for a device without numbered reports.
    const report = Buffer.alloc(1 + REPORT_SIZE);
    report.set(command, 1);
    await this.device.write(report);
    for (let stale = 0; stale <= MOST_STALE_RESPONSES; stale++) {
      const response = await this.device.read(RESPONSE_TIMEOUT);
      if (response?.length !== REPORT_SIZE) return undefined;
      // A response starts with the code of its command.
      if (response[0] === command[0]) return response;
    }
    return undefined;
  }
}

function noResponse(): HardwareError {
  return new HardwareError('stuck', 'The MCP2221 does not respond. Unplug it, and plug it in again.');
}
