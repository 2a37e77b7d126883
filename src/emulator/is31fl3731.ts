import { random } from '../base/numbers.js';
import { hex } from '../base/words.js';
import { EmulatedChip, type EmulatorSetup } from './emulated-chip.js';

const COMMAND = 0xfd;
const FUNCTION_PAGE = 0x0b;
const FRAMES = 8;

// Where the three parts of a frame start.
const LED_CONTROL = 0x00;
const BLINK_CONTROL = 0x12;
const PWM = 0x24;
const FRAME_SIZE = 0xb4;

const CONFIGURATION = 0x00;
const PICTURE_DISPLAY = 0x01;
const AUTO_PLAY_1 = 0x02;
const AUTO_PLAY_2 = 0x03;
const RESERVED = 0x04;
const DISPLAY_OPTION = 0x05;
const AUDIO_SYNC = 0x06;
const FRAME_STATE = 0x07;
const BREATH_1 = 0x08;
const BREATH_2 = 0x09;
const SHUTDOWN = 0x0a;
const AGC_CONTROL = 0x0b;
const AUDIO_ADC_RATE = 0x0c;
/** Only the application note has this one. */
const GHOST_PREVENTION = 0xc2;

/** The bits that can be set in each function register. */
const FUNCTION_BITS = new Map([
  [CONFIGURATION, 0b0001_1111],
  [PICTURE_DISPLAY, 0b0000_0111],
  [AUTO_PLAY_1, 0b0111_0111],
  [AUTO_PLAY_2, 0b0011_1111],
  [RESERVED, 0b1111_1111],
  [DISPLAY_OPTION, 0b0010_1111],
  [AUDIO_SYNC, 0b0000_0001],
  // It is read-only, but Adafruit's driver clears the whole page in one run.
  [FRAME_STATE, 0],
  [BREATH_1, 0b0111_0111],
  [BREATH_2, 0b0001_0111],
  [SHUTDOWN, 0b0000_0001],
  [AGC_CONTROL, 0b0001_1111],
  [AUDIO_ADC_RATE, 0b1111_1111],
  [GHOST_PREVENTION, 0b0001_0000],
]);

const PICTURE_MODE = 0;
const AUTO_PLAY_MODE = 1;
const INTENSITY_CONTROL = 0b10_0000;
const BLINK_ENABLE = 0b1000;
const MOVIE_FINISHED = 0b1_0000;
const FRAME_DELAY_STEP_MS = 11;
const BLINK_STEP_MS = 270;
const SHARE_LOST_ON_WAKING = 0.25;

/** Its audio input is silent. Breath and ghost prevention are register bits, with no effect on its light. */
export class EmulatedIs31fl3731 extends EmulatedChip {
  readonly columns = 16;
  readonly rows = 9;
  /** Whether leaving shutdown clears some on/off and PWM bytes, as the application note says that it may. */
  wakingLosesData = true;
  private readonly frames = Array.from({ length: FRAMES }, () => new Uint8Array(FRAME_SIZE));
  private readonly functions = new Uint8Array(GHOST_PREVENTION + 1);
  private page: number | undefined;
  private wakings = 0;
  private movieStart = 0;
  private endWasReported = false;

  constructor(setup: EmulatorSetup) {
    super(setup);
    this.powerUp();
    const seed = setup.scramble;
    if (seed === undefined) return;
    this.page = this.strayPage;
    for (const [register, bits] of FUNCTION_BITS)
      this.functions[register] = (random(seed, FUNCTION_PAGE, register) * 256) & bits;
  }

  get current(): number {
    return 680 / (this.setup.resistor ?? 20);
  }

  /** The LEDs whose on/off bit is set in the shown frame. One that is not fitted would disturb the others. */
  switchedOnLeds(): number[] {
    const leds = Array.from({ length: this.columns * this.rows }, (_, led) => led);
    return leds.filter((led) => hasBit(this.frames[this.shownFrame], LED_CONTROL, led));
  }

  override read(register: number): number {
    if (this.page === FUNCTION_PAGE && FUNCTION_BITS.has(register)) return this.readFunction(register);
    if (this.page === undefined || this.page === FUNCTION_PAGE || register >= FRAME_SIZE)
      this.forbid(`${hex(register)} on page ${this.page ?? '(none selected)'} cannot be read`);
    else if (this.isRunning) this.forbid('a frame can be read only in shutdown');
    else return this.frames[this.page][register];
    return 0;
  }

  /** The datasheet gives no page for power-up, so stray bytes after a brown-out may land on any. */
  override brownOut(): void {
    super.brownOut();
    this.page = this.strayPage;
  }

  protected powerUp(): void {
    this.page = undefined;
    this.functions.fill(0);
    // The frames are undefined at power-up.
    const seed = this.setup.scramble ?? 0;
    this.frames.forEach((frame, page) => frame.set(frame.map((_, at) => random(seed, page, at) * 256)));
  }

  protected receive(first: number, data: readonly number[]): void {
    data.forEach((value, offset) => {
      const register = first + offset;
      if (register === COMMAND) this.selectPage(value);
      else if (this.page === undefined)
        this.forbid(`${hex(register)} was written before a page was selected`);
      else if (this.page === FUNCTION_PAGE) this.storeFunction(register, value);
      else this.storeInFrame(this.page, register, value);
    });
  }

  protected dutyOf(led: number): number {
    // Audio modulation shows nothing without a signal.
    if (!this.isRunning || this.functions[AUDIO_SYNC] !== 0) return 0;
    const frame = this.frames[this.shownFrame];
    if (!hasBit(frame, LED_CONTROL, led)) return 0;
    if (hasBit(frame, BLINK_CONTROL, led) && this.isBlinkDark) return 0;
    return (this.functions[DISPLAY_OPTION] & INTENSITY_CONTROL ? this.frames[0] : frame)[PWM + led];
  }

  private get strayPage(): number {
    const page = (this.setup.scramble ?? 0) % (FRAMES + 1);
    return page in this.frames ? page : FUNCTION_PAGE;
  }

  private get isRunning(): boolean {
    return this.functions[SHUTDOWN] === 1;
  }

  private get mode(): number {
    return this.functions[CONFIGURATION] >> 3;
  }

  private get clock(): number {
    return this.setup.now() * (1 + (this.setup.clockError ?? 0));
  }

  private get isBlinkDark(): boolean {
    const option = this.functions[DISPLAY_OPTION];
    const period = (option & 0b111) * BLINK_STEP_MS;
    return (option & BLINK_ENABLE) !== 0 && period > 0 && this.clock % period >= period / 2;
  }

  private get shownFrame(): number {
    if (this.mode === PICTURE_MODE) return this.functions[PICTURE_DISPLAY];
    // Audio frame play shows the first frame for the weakest signal.
    return this.mode === AUTO_PLAY_MODE ? this.movie.frame : 0;
  }

  /** A finite movie halts on the frame after its loop. The first frame is taken to follow the eighth. */
  private get movie(): { frame: number; hasEnded: boolean } {
    const start = this.functions[CONFIGURATION] & 0b111;
    const length = this.functions[AUTO_PLAY_1] & 0b111 || FRAMES;
    const loops = this.functions[AUTO_PLAY_1] >> 4 || Infinity;
    const delay = (this.functions[AUTO_PLAY_2] || 64) * FRAME_DELAY_STEP_MS;
    const played = this.isRunning ? Math.floor((this.clock - this.movieStart) / delay) : 0;
    const hasEnded = played >= loops * length;
    return { frame: (start + (hasEnded ? length : played % length)) % FRAMES, hasEnded };
  }

  private selectPage(page: number): void {
    if (page < FRAMES || page === FUNCTION_PAGE) this.page = page;
    else this.forbid(`page ${page} is reserved`);
  }

  private storeInFrame(page: number, register: number, value: number): void {
    if (register >= FRAME_SIZE) return this.forbid(`${hex(register)} is past the end of a frame`);
    this.frames[page][register] = value;
    if (register >= PWM) this.touched.push(register - PWM);
    else for (let bit = 0; bit < 8; bit++) this.touched.push((register % BLINK_CONTROL) * 8 + bit);
  }

  private storeFunction(register: number, value: number): void {
    const bits = FUNCTION_BITS.get(register);
    if (bits === undefined) return this.forbid(`there is no function register ${hex(register)}`);
    this.forbidReservedBits(value, bits, `function register ${hex(register)}`);
    if (register === DISPLAY_OPTION && (value & 0b1111) === BLINK_ENABLE)
      this.forbid('blinking was enabled with a period of 0');
    const wasRunning = this.isRunning;
    this.functions[register] = value & bits;
    const wakes = this.isRunning && !wasRunning;
    if (wakes && this.wakingLosesData) this.loseFrameData();
    // The datasheet does not say what starts a movie again.
    if (wakes || register === CONFIGURATION) {
      this.movieStart = this.clock;
      this.endWasReported = false;
    }
  }

  private loseFrameData(): void {
    const seed = (this.setup.scramble ?? 0) + ++this.wakings;
    this.frames.forEach((frame, page) => {
      for (let register = 0; register < FRAME_SIZE; register++) {
        const isAtRisk = register < BLINK_CONTROL || register >= PWM;
        if (isAtRisk && random(seed, page, register) < SHARE_LOST_ON_WAKING) frame[register] = 0;
      }
    });
  }

  private readFunction(register: number): number {
    // It does not keep what is written to it.
    if (register === RESERVED) return this.functions[RESERVED] ^ 0xff;
    if (register !== FRAME_STATE) return this.functions[register];
    const reportsEnd = this.mode === AUTO_PLAY_MODE && this.movie.hasEnded && !this.endWasReported;
    this.endWasReported ||= reportsEnd;
    return (reportsEnd ? MOVIE_FINISHED : 0) | this.shownFrame;
  }
}

function hasBit(frame: Uint8Array, first: number, led: number): boolean {
  return ((frame[first + (led >> 3)] >> (led % 8)) & 1) === 1;
}
