import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

/** The value bits of the commands, named as in the datasheet. */
const RESET_VALUES = {
  I: 0,
  GR_N: 0,
  DT_TP: 0,
  SVGD_ADS_RES_SLEEP: 0,
  FR_DON_GS: 0,
  ADDR_HIGH: 0,
  ADDR_LOW: 0,
};

const COMMAND_OF_NIBBLE: Readonly<Record<number, keyof typeof RESET_VALUES | undefined>> = {
  0b0100: 'GR_N',
  0b0101: 'DT_TP',
  0b0110: 'SVGD_ADS_RES_SLEEP',
  0b1000: 'FR_DON_GS',
  0b1100: 'ADDR_HIGH',
  0b1110: 'ADDR_LOW',
};

export class EmulatedTm2666 extends EmulatedChip {
  readonly columns = 16;
  readonly rows = 9;
  private readonly ram: Uint8Array;
  private readonly bits = { ...RESET_VALUES };

  constructor(setup: EmulatorSetup) {
    super(setup);
    const seed = setup.scramble;
    this.ram = Uint8Array.from({ length: 144 }, (_, address) => 1 + random(seed ?? 0, address) * 255);
    if (seed === undefined) return;
    (Object.keys(this.bits) as (keyof typeof RESET_VALUES)[]).forEach((command, index) => {
      this.bits[command] = Math.floor(random(seed, index, 1) * 16);
    });
  }

  get current(): number {
    const external = (this.bits.SVGD_ADS_RES_SLEEP & 0b0010) !== 0;
    return (17 + this.bits.I) * (external ? 1.12 / (this.setup.resistor ?? Infinity) : 0.375);
  }

  private get scannedLeds(): number {
    return 16 * Math.min(9, this.bits.GR_N + 1);
  }

  protected powerUp(): void {
    Object.assign(this.bits, RESET_VALUES);
    this.ram.set(this.ram.map((_, address) => 1 + random(address) * 255));
  }

  protected receive(command: number, data: readonly number[]): void {
    const { bits } = this;
    const name = COMMAND_OF_NIBBLE[command >> 4];
    if (command < 0b0100_0000) bits.I = command;
    else if (name) bits[name] = command & 0b1111;
    else if (command === 0b1001_0010) Object.assign(bits, RESET_VALUES);
    else if (command !== 0b1001_0000) return this.forbid(`${hex(command)} is not a command`);

    const fromAddress = (bits.SVGD_ADS_RES_SLEEP & 0b0100) !== 0;
    let pointer = fromAddress ? bits.ADDR_HIGH * 16 + bits.ADDR_LOW : 0;
    for (const value of data) {
      if (pointer >= this.scannedLeds)
        return this.forbid(`data at ${hex(pointer)} is past the last scanned row`);
      this.touched.push(pointer);
      this.ram[pointer++] = value;
    }
    if (this.setup.addressAdvances && data.length > 0) {
      bits.ADDR_HIGH = pointer >> 4;
      bits.ADDR_LOW = pointer & 0b1111;
    }
  }

  protected dutyOf(led: number): number {
    const lit = (this.bits.FR_DON_GS & 0b0010) !== 0 && (this.bits.SVGD_ADS_RES_SLEEP & 0b0001) === 0;
    return lit && led < this.scannedLeds ? this.ram[led] : 0;
  }
}
