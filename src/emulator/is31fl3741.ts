import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

// These answer on every page.
const INTERRUPT_MASK = 0xf0;
const INTERRUPT_STATUS = 0xf1;
const ID = 0xfc;
const COMMAND = 0xfd;
const WRITE_LOCK = 0xfe;
const UNLOCKED = 0xc5;

const FIRST_SCALING_PAGE = 2;
const FUNCTION_PAGE = 4;
const OUTPUTS = 39;
const SCAN_LINES = 9;
/** PWM and scaling each take two pages, of which the first holds this many LEDs. */
const FIRST_PAGE_SIZE = 180;

const CONFIGURATION = 0x00;
const GLOBAL_CURRENT = 0x01;
const PULL_RESISTORS = 0x02;
const OPEN_SHORT = 0x03;
const PWM_FREQUENCY = 0x36;
const RESET = 0x3f;
const RESET_KEY = 0xae;

/** The bits that can be set in each function register. */
const FUNCTION_BITS = new Map([
  [CONFIGURATION, 0b1111_1111],
  [GLOBAL_CURRENT, 0b1111_1111],
  [PULL_RESISTORS, 0b0111_0111],
  [PWM_FREQUENCY, 0b0000_1111],
]);

/** How long all nine lines take, for each setting of the PWM frequency that exists. */
const SCAN_MS = new Map([
  [0b0000, 0.324],
  [0b0011, 2.592],
  [0b0111, 5.184],
  [0b1011, 10.368],
]);

const SSD = 0b001;
const OSDE = 0b110;
const DETECT_SHORTS = 0b100;
const SWS_NO_SCAN = 8;
const FLAG_BYTES_PER_LINE = 5;
const OPEN_INTERRUPT = 0b01;
const SHORT_INTERRUPT = 0b10;
const AUTO_CLEAR = 0b1_0000;
const AUTO_CLEAR_MS = 8;

/**
 * Each LED has a current of its own here. `current` is the highest of them, and the duties of the others are
 * scaled down to match, so that duty times current is the light, as on every other chip.
 */
export class EmulatedIs31fl3741 extends EmulatedChip {
  readonly columns = OUTPUTS;
  readonly rows = SCAN_LINES;
  private readonly pwm = new Uint8Array(OUTPUTS * SCAN_LINES);
  private readonly scaling = new Uint8Array(OUTPUTS * SCAN_LINES);
  private highestScaling = 0;
  private readonly functions = new Uint8Array(PWM_FREQUENCY + 1);
  private page = 0;
  private lock = 0;
  private interruptMask = 0;
  private interruptStatus = 0;
  private readonly flags = new Uint8Array(FLAG_BYTES_PER_LINE * SCAN_LINES);
  private flagsReadyAt = 0;

  constructor(setup: EmulatorSetup) {
    super(setup);
    this.powerUp();
    const seed = setup.scramble;
    if (seed === undefined) return;
    this.page = Math.floor(random(seed) * (FUNCTION_PAGE + 1));
    [this.pwm, this.scaling].forEach((ram, kind) =>
      ram.set(ram.map((_, led) => random(seed, kind, led) * 256)),
    );
    this.highestScaling = Math.max(...this.scaling);
    for (const [register, bits] of FUNCTION_BITS)
      this.functions[register] = (random(seed, FUNCTION_PAGE, register) * 256) & bits;
    this.functions[PWM_FREQUENCY] = [...SCAN_MS.keys()][this.functions[PWM_FREQUENCY] % SCAN_MS.size];
  }

  get current(): number {
    const fullScale = 383 / (this.setup.resistor ?? 10);
    return fullScale * (this.functions[GLOBAL_CURRENT] / 256) * (this.highestScaling / 256);
  }

  override read(register: number): number {
    if (register === ID) return (this.setup.address ?? 0x30) * 2;
    if (register === WRITE_LOCK) return this.lock;
    if (register === INTERRUPT_STATUS) return this.takeInterruptStatus();
    if (this.page === FUNCTION_PAGE) {
      if (FUNCTION_BITS.has(register)) return this.functions[register];
      const flag = register - OPEN_SHORT;
      if (flag < this.flags.length) return this.setup.now() >= this.flagsReadyAt ? this.flags[flag] : 0;
    } else {
      const led = this.ledAt(register);
      if (led !== undefined) return this.selectedRam[led];
    }
    this.forbid(`${hex(register)} on page ${this.page} cannot be read`);
    return 0;
  }

  protected powerUp(): void {
    for (const registers of [this.pwm, this.scaling, this.functions, this.flags]) registers.fill(0);
    this.functions[PULL_RESISTORS] = 0x55;
    this.page = this.lock = this.interruptMask = this.interruptStatus = this.highestScaling = 0;
  }

  protected receive(first: number, data: readonly number[]): void {
    data.forEach((value, offset) => {
      const register = first + offset;
      if (register === WRITE_LOCK) this.lock = value;
      else if (register === COMMAND) this.selectPage(value);
      else if (register === INTERRUPT_MASK) {
        this.forbidReservedBits(value, AUTO_CLEAR | SHORT_INTERRUPT | OPEN_INTERRUPT, 'the interrupt mask');
        this.interruptMask = value;
      } else if (this.page === FUNCTION_PAGE) this.storeFunction(register, value);
      else this.storeForLed(register, value);
    });
    if (this.selectedRam === this.scaling) this.highestScaling = Math.max(...this.scaling);
  }

  protected dutyOf(led: number): number {
    if (!this.isScanned(led) || this.highestScaling === 0) return 0;
    return Math.round((this.pwm[led] * this.scaling[led]) / this.highestScaling);
  }

  private get selectedRam(): Uint8Array {
    return this.page < FIRST_SCALING_PAGE ? this.pwm : this.scaling;
  }

  private isScanned(led: number): boolean {
    const configuration = this.functions[CONFIGURATION];
    const sws = configuration >> 4;
    const lines = sws === SWS_NO_SCAN ? 0 : sws < SWS_NO_SCAN ? SCAN_LINES - sws : SCAN_LINES;
    return (configuration & SSD) !== 0 && led < lines * OUTPUTS;
  }

  /** The registers hold the first 30 outputs of every scan line, and then the last 9 of every line. */
  private ledAt(register: number): number | undefined {
    const isFirstPage = this.page % 2 === 0;
    const cell = isFirstPage ? register : FIRST_PAGE_SIZE + register;
    if (cell >= (isFirstPage ? FIRST_PAGE_SIZE : this.pwm.length)) return undefined;
    const late = cell - 30 * SCAN_LINES;
    return late < 0
      ? Math.floor(cell / 30) * OUTPUTS + (cell % 30)
      : Math.floor(late / 9) * OUTPUTS + 30 + (late % 9);
  }

  private selectPage(page: number): void {
    if (this.lock !== UNLOCKED) return this.forbid('FDh was written while FEh was locked');
    if (page > FUNCTION_PAGE) return this.forbid(`page ${page} is not allowed`);
    this.page = page;
    this.lock = 0;
  }

  private storeForLed(register: number, value: number): void {
    const led = this.ledAt(register);
    if (led === undefined) return this.forbid(`${hex(register)} on page ${this.page} cannot be written`);
    this.selectedRam[led] = value;
    this.touched.push(led);
  }

  private storeFunction(register: number, value: number): void {
    if (register === RESET)
      return value === RESET_KEY ? this.powerUp() : this.forbid(`${hex(value)} is not the reset key`);
    const bits = FUNCTION_BITS.get(register);
    if (bits === undefined) return this.forbid(`${hex(register)} on page ${this.page} cannot be written`);
    this.forbidReservedBits(value, bits, `${hex(register)} on page ${this.page}`);
    if (register === PWM_FREQUENCY && !SCAN_MS.has(value))
      return this.forbid(`${hex(value)} is a PWM frequency that does not exist`);
    const wasDetecting = this.functions[CONFIGURATION] & OSDE;
    this.functions[register] = value & bits;
    if (!wasDetecting && this.functions[CONFIGURATION] & OSDE) this.detectFaults();
  }

  /** The datasheet asks for a global current of 1 first. It names no wait, so this takes one scan. */
  private detectFaults(): void {
    this.flags.fill(0);
    this.flagsReadyAt = this.setup.now() + (SCAN_MS.get(this.functions[PWM_FREQUENCY]) ?? 0);
    if (this.functions[GLOBAL_CURRENT] !== 1) return;
    const seeksShorts = (this.functions[CONFIGURATION] & OSDE) === DETECT_SHORTS;
    for (const led of seeksShorts ? this.shortedLeds : this.openLeds) {
      if (!this.isScanned(led)) continue;
      const output = led % OUTPUTS;
      this.flags[Math.floor(led / OUTPUTS) * FLAG_BYTES_PER_LINE + (output >> 3)] |= 1 << (output % 8);
      this.interruptStatus |= this.interruptMask & (seeksShorts ? SHORT_INTERRUPT : OPEN_INTERRUPT);
    }
  }

  /** Reading is taken to clear it, as on the IS31FL3733. */
  private takeInterruptStatus(): number {
    const age = this.setup.now() - this.flagsReadyAt;
    if (age < 0) return 0;
    const status = this.interruptMask & AUTO_CLEAR && age > AUTO_CLEAR_MS ? 0 : this.interruptStatus;
    this.interruptStatus = 0;
    return status;
  }
}
