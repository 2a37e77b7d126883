import { HardwareError } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import type { HidLink } from './hid-link.js';
import { dividerFor } from './timing.js';

// Commands, from section 3.1 of the datasheet.
const STATUS_SET_PARAMETERS = 0x10;
const GET_I2C_DATA = 0x40;
const WRITE_DATA = 0x90;
const READ_DATA_REPEATED_START = 0x93;
const WRITE_DATA_NO_STOP = 0x94;

const CANCEL_TRANSFER = 0x10;
const SET_SPEED = 0x20;
const COMPLETED = 0x00;
const DATA_PER_REPORT = 60;

/** Byte indices in the response to STATUS_SET_PARAMETERS. */
const STATUS = { speedResult: 3, state: 8, ack: 20, scl: 22, sda: 23 };
/** Byte indices in the responses to the other commands. Only GET_I2C_DATA has the last two. */
const RESPONSE = { result: 1, state: 2, count: 3, data: 4 };

// The datasheet does not list the engine's states or the NACK bit. These are as in Linux's and Adafruit's drivers.
const IDLE = 0x00;
const ADDRESS_NACK = 0x25;
const WRITTEN_NO_STOP = 0x45;
/** Timeouts in START, repeated START, the address, writing, reading and STOP. */
const TIMEOUTS = [0x12, 0x17, 0x23, 0x44, 0x52, 0x62];
const NACK_BIT = 0x40;

/** Each try takes a USB round trip of 1 ms or more. A report's data takes 12 ms at the slowest clock. */
const MOST_TRIES = 100;

/** The I2C commands of an MCP2221. After a transfer fails, the engine takes no other until `release`. */
export class I2cEngine {
  constructor(readonly link: HidLink) {}

  async setClock(speed: number): Promise<void> {
    const status = await this.repeat(
      [STATUS_SET_PARAMETERS, 0, 0, SET_SPEED, dividerFor(speed)],
      (response) => response[STATUS.speedResult] === SET_SPEED,
    );
    if (!status)
      throw new HardwareError('stuck', 'The MCP2221 refuses its clock. Unplug it, and plug it in again.');
  }

  write(address: number, bytes: Uint8Array): Promise<void> {
    return this.send(WRITE_DATA, address, bytes);
  }

  async read(address: number, register: number): Promise<number> {
    await this.send(WRITE_DATA_NO_STOP, address, Uint8Array.of(register));
    await this.submit([READ_DATA_REPEATED_START, 1, 0, (address << 1) | 1]);
    const response = await this.waitFor([GET_I2C_DATA], (each) => {
      throwIfFailed(each[RESPONSE.state]);
      return each[RESPONSE.result] === COMPLETED && each[RESPONSE.count] === 1;
    });
    return response[RESPONSE.data];
  }

  /** Cancels the transfer in progress, if any, and waits until the bus is free. */
  async release(): Promise<void> {
    const isIdle = (status: Buffer): boolean => status[STATUS.state] === IDLE;
    // The EasyMCP2221 library reports that a cancel hangs an engine that has not been used yet.
    if (isIdle(await this.link.exchange([STATUS_SET_PARAMETERS]))) return;
    const status = await this.link.exchange([STATUS_SET_PARAMETERS, 0, CANCEL_TRANSFER]);
    if (await this.repeat([STATUS_SET_PARAMETERS], isIdle)) return;
    const lowLine = (['scl', 'sda'] as const).find((line) => status[STATUS[line]] === 0);
    throw new HardwareError(
      'stuck',
      lowLine === undefined
        ? 'The MCP2221 cannot free its bus. Unplug it, and plug it in again.'
        : `${lowLine.toUpperCase()} stays low on the MCP2221. Check the pull-up resistors, and the power of every device.`,
    );
  }

  /** Every report of a long write repeats the whole length. On the wire they make one transfer. */
  private async send(command: number, address: number, bytes: Uint8Array): Promise<void> {
    const header = [command, bytes.length & 0xff, bytes.length >> 8, address << 1];
    for (let from = 0; from < bytes.length; from += DATA_PER_REPORT)
      await this.submit([...header, ...bytes.subarray(from, from + DATA_PER_REPORT)]);
    // Those responses say only that the bridge has the data, and not that the chip took it.
    await this.waitFor([STATUS_SET_PARAMETERS], (status) => {
      const state = status[STATUS.state];
      throwIfFailed(status[STATUS.ack] & NACK_BIT ? ADDRESS_NACK : state);
      return state === IDLE || (state === WRITTEN_NO_STOP && command === WRITE_DATA_NO_STOP);
    });
  }

  /** A busy engine drops a command, which then has to be sent again. */
  private async submit(command: readonly number[]): Promise<void> {
    await this.waitFor(command, (response) => {
      if (response[RESPONSE.result] === COMPLETED) return true;
      throwIfFailed(response[RESPONSE.state]);
      return false;
    });
  }

  private async waitFor(command: readonly number[], isDone: (response: Buffer) => boolean): Promise<Buffer> {
    const response = await this.repeat(command, isDone);
    if (!response) throw new Error('the bridge stayed busy');
    return response;
  }

  private async repeat(
    command: readonly number[],
    isDone: (response: Buffer) => boolean,
  ): Promise<Buffer | undefined> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const response = await this.link.exchange(command);
      if (isDone(response)) return response;
    }
    return undefined;
  }
}

function throwIfFailed(state: number): void {
  if (state === ADDRESS_NACK) throw Object.assign(new Error('NACK'), { code: 'ENXIO' });
  if (TIMEOUTS.includes(state)) throw new Error(`the bridge timed out, in state ${hex(state)}`);
}
