import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

export class EmulatedTm1931 extends EmulatedChip {
  readonly columns = 18;
  readonly rows = 1;
  private running = false;
  /** Registers 01h to 15h wait here until 16h is written. */
  private readonly pending = new Uint8Array(0x16);
  private readonly loaded = new Uint8Array(0x16);

  constructor(setup: EmulatorSetup) {
    super(setup);
    const seed = setup.scramble;
    if (seed === undefined) return;
    this.running = true;
    this.pending.set(this.pending.map((_, index) => random(seed, index) * 256));
    this.loaded.set(this.loaded.map((_, index) => random(seed, index, 1) * 256));
  }

  get current(): number {
    return (58.5 * 1.3) / (this.setup.resistor ?? 3.3);
  }

  protected powerUp(): void {
    this.running = false;
    this.pending.fill(0);
    this.loaded.fill(0);
  }

  protected receive(first: number, data: readonly number[]): void {
    data.forEach((value, offset) => {
      const register = first + offset;
      if (register === 0x00) {
        this.forbidReservedBits(value, 0b1, 'the shutdown register');
        this.running = (value & 1) === 1;
      } else if (register <= 0x15) {
        if (register >= 0x13) this.forbidReservedBits(value, 0b11_1111, 'an LED control register');
        else this.touched.push(register - 1);
        this.pending[register] = value;
      } else if (register === 0x16) this.loaded.set(this.pending);
      else if (register === 0x17) this.powerUp();
      else this.forbid(`there is no register ${hex(register)}`);
    });
  }

  protected dutyOf(led: number): number {
    const enabled = (this.loaded[0x13 + Math.floor(led / 6)] >> (led % 6)) & 1;
    return this.running && enabled ? this.loaded[0x01 + led] : 0;
  }
}
