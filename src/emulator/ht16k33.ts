import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

// A command is the high nibble of a transfer's first byte, and its setting the low one.
const DISPLAY_DATA = 0x00;
const SYSTEM_SETUP = 0x20;
const DISPLAY_SETUP = 0x80;
const ROW_INT_SET = 0xa0;
const DIMMING_SET = 0xe0;
const INT_FLAG = 0x60;

/** The bits that can be set with each command. */
const SETTING_BITS = new Map([
  [SYSTEM_SETUP, 0b0001],
  [DISPLAY_SETUP, 0b0111],
  [ROW_INT_SET, 0b0011],
  [DIMMING_SET, 0b1111],
]);

const BLINK_PERIODS_MS = [0, 500, 1000, 2000];
const INT_ROW = 15;
/** The chip regulates no current: the LEDs and the supply decide it. */
const NOMINAL_MA = 30;

/** Its LEDs are on or off, so dimming shows in `current`. No key is ever pressed. */
export class EmulatedHt16k33 extends EmulatedChip {
  /** ROW0 to ROW15. */
  readonly columns = 16;
  /** COM0 to COM7. */
  readonly rows = 8;
  private readonly ram = new Uint8Array(16);
  private readonly settings = new Map<number, number>();

  constructor(setup: EmulatorSetup) {
    super(setup);
    this.powerUp();
    const seed = setup.scramble;
    if (seed === undefined) return;
    for (const [command, bits] of SETTING_BITS)
      this.settings.set(command, (random(seed, command) * 16) & bits);
  }

  get current(): number {
    return (NOMINAL_MA * (this.settingOf(DIMMING_SET) + 1)) / 16;
  }

  /** The key RAM is left out, since it cannot be read a byte at a time. */
  override read(register: number): number {
    if (register < this.ram.length) return this.ram[register];
    if (register !== INT_FLAG) this.forbid(`${hex(register)} cannot be read, and may act as a command`);
    return 0;
  }

  protected powerUp(): void {
    this.settings.clear();
    this.settings.set(DIMMING_SET, 15);
    // The RAM is not known to be clear at power-up.
    this.ram.set(this.ram.map((_, address) => 1 + random(this.setup.scramble ?? 0, address, 1) * 255));
  }

  protected receive(lead: number, data: readonly number[]): void {
    const command = lead & 0xf0;
    const setting = lead & 0x0f;
    // The datasheet has standby refuse RAM too, but Adafruit's library clears it there.
    if (command === DISPLAY_DATA) return this.store(setting, data);
    const bits = SETTING_BITS.get(command);
    if (bits === undefined) return this.forbid(`${hex(lead)} is not a command`);
    this.forbidReservedBits(lead, command | bits, `command ${hex(command)}`);
    if (data.length > 0) this.forbid(`command ${hex(lead)} takes no data`);
    const isHeard = command === SYSTEM_SETUP || this.settingOf(SYSTEM_SETUP) === 1;
    if (isHeard) this.settings.set(command, setting & bits);
  }

  protected dutyOf(led: number): number {
    const isInterruptPin = led % this.columns === INT_ROW && (this.settingOf(ROW_INT_SET) & 1) === 1;
    const isSet = ((this.ram[led >> 3] >> (led % 8)) & 1) === 1;
    return isSet && !isInterruptPin && this.isShowing ? 255 : 0;
  }

  private get isShowing(): boolean {
    const display = this.settingOf(DISPLAY_SETUP);
    if (this.settingOf(SYSTEM_SETUP) === 0 || (display & 1) === 0) return false;
    const period = BLINK_PERIODS_MS[display >> 1];
    const clock = this.setup.now() * (1 + (this.setup.clockError ?? 0));
    return period === 0 || clock % period < period / 2;
  }

  private settingOf(command: number): number {
    return this.settings.get(command) ?? 0;
  }

  private store(first: number, data: readonly number[]): void {
    data.forEach((value, offset) => {
      const address = (first + offset) % this.ram.length;
      this.ram[address] = value;
      for (let bit = 0; bit < 8; bit++) this.touched.push(address * 8 + bit);
    });
  }
}
