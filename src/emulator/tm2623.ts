import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

/** The bits that exist in F0h, F1h and F2h. */
const CONTROL_BITS = [0b0011_1111, 0b0011_1000, 0b0011_1111];

export class EmulatedTm2623 extends EmulatedChip {
  readonly columns = 8;
  readonly rows = 8;
  private readonly ram = new Uint8Array(64);
  private control = [0, 0, 0];

  constructor(setup: EmulatorSetup) {
    super(setup);
    this.powerUp();
    const seed = setup.scramble;
    if (seed !== undefined)
      this.control = CONTROL_BITS.map((bits, index) => (random(seed, index) * 256) & bits);
  }

  get current(): number {
    return (this.control[0] & 0b1_1111) * 0.745 + 6.75;
  }

  private get scannedLeds(): number {
    return 8 * ((this.control[1] >> 3) + 1);
  }

  protected powerUp(): void {
    this.control = [0, 0, 0];
    // The RAM is undefined at power-up.
    this.ram.set(this.ram.map((_, address) => 1 + random(address) * 255));
  }

  protected receive(first: number, data: readonly number[]): void {
    let pointer = first;
    for (const value of data) {
      if (pointer >= 0xf0 && pointer <= 0xf2) {
        const bits = CONTROL_BITS[pointer - 0xf0];
        this.forbidReservedBits(value, bits, hex(pointer));
        this.control[pointer++ - 0xf0] = value & bits;
      } else if (pointer < this.scannedLeds) {
        this.ram[pointer] = value;
        this.touched.push(pointer);
        pointer = (pointer + 1) % this.scannedLeds;
      } else return this.forbid(`${hex(pointer)} is neither a control register nor in a scanned row`);
    }
  }

  protected dutyOf(led: number): number {
    const displayOn = (this.control[2] & 0b1000) !== 0;
    return displayOn && led < this.scannedLeds ? this.ram[led] : 0;
  }
}
