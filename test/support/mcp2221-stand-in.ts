import { type EmulatedChip, ProtocolError } from '../../src/emulator/emulated-chip.js';

// An MCP2221 behind node-hid's API, after section 3.1 of Microchip's datasheet. It shares no code with the driver.
// The datasheet does not list the engine's states; their numbers are those that other drivers report.

const STATE = {
  idle: 0,
  nack: 0x25,
  writing: 0x41,
  noStop: 0x45,
  reading: 0x50,
  dataReady: 0x55,
  stopTimeout: 0x62,
};

interface Write {
  readonly header: string;
  readonly bytes: number[];
}

/** Its clock is virtual: each command takes one USB frame of 1 ms, during which the wire moves on. */
export class Mcp2221StandIn {
  time = 0;
  divider = 117;
  /** A wedged bridge takes commands and never responds, or does not even take them. */
  wedged: 'reads' | 'writes' | undefined;
  isSdaLow = false;
  mayOpen = true;
  isPluggedIn = true;
  openHandles = 0;
  cancels = 0;
  /** The length of each write that was acknowledged. */
  readonly lengths: number[] = [];
  /** What the host did against the protocol. */
  readonly violations: string[] = [];
  /** Responses that have not been read. */
  readonly responses: Buffer[] = [];
  state = STATE.idle;
  private plugging = 0;
  private isNacked = false;
  private write: Write | undefined;
  private wire: { until: number; finish: () => void } | undefined;
  private register = 0;
  private data = 0;

  constructor(readonly chips: Map<number, EmulatedChip>) {}

  get clock() {
    return 12e6 / (this.divider + 3);
  }

  /** The bridge powers the chips, so they reset with it. */
  unplug() {
    this.isPluggedIn = false;
    this.plugging++;
    this.divider = 117;
    this.wedged = undefined;
    this.responses.length = 0;
    this.becomeIdle();
    for (const chip of this.chips.values()) chip.brownOut();
  }

  readonly nodeHid = {
    devicesAsync: async (vendor: number, product: number) =>
      this.isPluggedIn && vendor === 1240 && product === 221 ? [{ path: `stand-in-${this.plugging}` }] : [],
    HIDAsync: { open: async (path: string) => this.open(path) },
  };

  private open(path: string) {
    if (!this.mayOpen) throw new Error(`cannot open device with path ${path}`);
    let isOpen = true;
    const usb = async () => {
      if (!isOpen) throw new Error('device has been closed');
      if (path !== `stand-in-${this.plugging}`) throw new Error('Cannot write to hid device');
    };
    this.openHandles++;
    return {
      write: async (report: Buffer) => {
        await usb();
        if (this.wedged === 'writes') await new Promise(() => undefined);
        if (report.length !== 65 || report[0] !== 0)
          this.violations.push('a report is not ID 0 and 64 bytes');
        if (!this.wedged) this.responses.push(this.respond(report.subarray(1)));
        return report.length;
      },
      read: async (timeout: number) => {
        await usb();
        if (this.responses.length === 0) await new Promise((resolve) => setTimeout(resolve, timeout));
        return this.responses.shift() ?? Buffer.alloc(0);
      },
      close: async () => {
        isOpen = false;
        this.openHandles--;
      },
    };
  }

  private respond(command: Buffer) {
    this.time++;
    const { wire } = this;
    if (wire && wire.until <= this.time) {
      this.wire = undefined;
      wire.finish();
    }
    const response = Buffer.alloc(64);
    response[0] = command[0];
    if (command[0] === 0x10) this.status(command, response);
    else if (command[0] === 0x40) this.getData(response);
    else {
      response[2] = this.state;
      response[1] = this.take(command) ? 0x00 : 0x01;
    }
    return response;
  }

  private status(command: Buffer, response: Buffer) {
    if (command[2] === 0x10) {
      this.cancels++;
      response[2] = this.state === STATE.idle ? 0x11 : 0x10;
      if (this.state === STATE.idle) this.violations.push('a cancel went to an idle engine');
      // Freeing the bus takes a while.
      else if (!this.isSdaLow) this.wire = { until: this.time + 2, finish: () => this.becomeIdle() };
    }
    if (command[3] === 0x20) {
      response[3] = this.state === STATE.idle ? 0x20 : 0x21;
      if (this.state === STATE.idle) this.divider = command[4];
      if (this.clock > 400_000) this.violations.push('the clock is over 400 kHz');
    }
    response[8] = this.state;
    response[14] = this.divider;
    response[20] = this.isNacked ? 0x40 : 0;
    response[22] = 1;
    response[23] = this.isSdaLow ? 0 : 1;
  }

  private getData(response: Buffer) {
    const isReady = this.state === STATE.dataReady;
    response.set(isReady ? [0x00, this.state, 1, this.data] : [0x41, this.state, 127, 0xee], 1);
    if (isReady) this.becomeIdle();
  }

  /** Returns false if the engine is busy. */
  private take(command: Buffer) {
    if (this.wire) return false;
    if (command[0] === 0x93) return this.startRead(command);
    if (command[0] !== 0x90 && command[0] !== 0x94) this.violations.push(`unknown command ${command[0]}`);
    if (this.state !== STATE.idle && !this.write) return false;
    const header = command.toString('hex', 0, 4);
    const [length, chip] = [command.readUInt16LE(1), this.chips.get(command[3] >> 1)];
    const write = this.write ?? { header, bytes: [] };
    if (header !== write.header || command[3] & 1) this.violations.push(`a write has the header ${header}`);
    const part = command.subarray(4, 4 + Math.min(60, length - write.bytes.length));
    write.bytes.push(...part);
    this.write = write;
    this.isNacked = false;
    this.state = STATE.writing;
    this.occupyWire(part.length + 1, () => {
      if (this.isSdaLow || !chip?.connected) return this.fail();
      if (write.bytes.length < length) return;
      if (command[0] === 0x90) return this.deliver(chip, write.bytes);
      this.write = undefined;
      this.register = write.bytes[0];
      this.state = STATE.noStop;
    });
    return true;
  }

  private deliver(chip: EmulatedChip, bytes: number[]) {
    try {
      if (!chip.deliver(Uint8Array.from(bytes), 0)) return this.fail();
    } catch (error) {
      this.violations.push(String(error));
    }
    this.lengths.push(bytes.length);
    this.becomeIdle();
  }

  private startRead(command: Buffer) {
    if (this.state !== STATE.noStop || command.readUInt16LE(1) !== 1 || !(command[3] & 1))
      this.violations.push('a repeated START is not a read of one byte after a write without STOP');
    this.state = STATE.reading;
    // The clock is stretched, so that the first request for the data comes too early.
    this.occupyWire(60, () => {
      try {
        this.data = this.chips.get(command[3] >> 1)!.read(this.register);
        this.state = STATE.dataReady;
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
        this.fail();
      }
    });
    return true;
  }

  private occupyWire(bytes: number, finish: () => void) {
    this.wire = { until: this.time + (9000 * bytes) / this.clock, finish };
  }

  private fail() {
    this.write = undefined;
    this.isNacked = !this.isSdaLow;
    this.state = this.isSdaLow ? STATE.stopTimeout : STATE.nack;
  }

  private becomeIdle() {
    this.write = undefined;
    this.wire = undefined;
    this.state = STATE.idle;
  }
}
