import { transferTime, writesTime } from '../../bus/cost.js';
import type { State } from '../checkpoint.js';
import { planRuns, runsTime } from '../plan-runs.js';
import { UNKNOWN } from '../shadow.js';
import { ModeChooser } from './mode-chooser.js';
import { Block, type PageWriter } from './page-writer.js';
import { ROWS, ROW_STRIDE } from './registers.js';

/** Where a chip keeps a picture. The switches start at 00h of their page. */
export interface PictureMemory {
  readonly pwmPage: number;
  readonly pwmBase: number;
  readonly switchPage: number;
  readonly switchBytes: number;
}

/**
 * Puts a picture on the chip. An LED shows its PWM byte while its switch bit is on, so a dark LED can be had
 * either way. Where LEDs flip between dark and one level, as in text, the level stays in the PWM page and
 * only the bits are sent: an eighth of the bytes. Pictures here are indexed by PWM address; bit `a & 7` of
 * switch byte `a >> 3` belongs to address `a`.
 */
export class Picture {
  /** The picture to show next. */
  readonly wanted: Uint8Array;
  readonly pwm: Block;
  readonly switches: Block;
  private readonly chooser: ModeChooser;
  private readonly shown: Uint8Array;
  private readonly wantedWords = new Int32Array((ROWS * ROW_STRIDE) / 4);
  private readonly shownWords = new Int32Array((ROWS * ROW_STRIDE) / 4);
  /** Room for the addresses that a frame changes. */
  private readonly changed: Uint8Array;
  private readonly allOn: Uint8Array;
  private readonly wantedPwm: Uint8Array;
  private readonly wantedSwitches: Uint8Array;
  /** The level at which an LED of each row last came on. It is by row because RGB rows differ. */
  private readonly rowLevels = new Uint8Array(ROWS);
  private readonly state = {
    /** Whether the chip is known to have every switch on and `shown` in its PWM page. */
    plain: false,
  };

  constructor(
    private readonly writer: PageWriter,
    /** Those that have an LED, ascending. */
    private readonly addresses: Uint8Array,
    { pwmPage, pwmBase, switchPage, switchBytes }: PictureMemory,
  ) {
    this.switches = new Block(switchPage, switchBytes);
    this.allOn = new Uint8Array(switchBytes);
    this.wantedSwitches = new Uint8Array(switchBytes);
    const size = addresses[addresses.length - 1] + 1;
    for (const address of addresses) this.allOn[address >> 3] |= 1 << (address & 7);
    this.pwm = new Block(pwmPage, size, (address) => !bitOf(this.allOn, address), pwmBase);
    this.wanted = new Uint8Array(this.wantedWords.buffer, 0, size);
    this.shown = new Uint8Array(this.shownWords.buffer, 0, size);
    this.changed = new Uint8Array(size + 1);
    this.wantedPwm = new Uint8Array(size);
    this.chooser = new ModeChooser(writer.cost, size, switchBytes);
  }

  listState(): readonly State[] {
    const parts = [this.pwm, this.switches, this.chooser].flatMap((part) => part.listState());
    const scratch = [this.wanted, this.changed, this.wantedPwm, this.wantedSwitches];
    return [...parts, ...scratch, this.shown, this.rowLevels, this.state];
  }

  forget(): void {
    this.pwm.forget();
    this.switches.forget();
    this.state.plain = false;
    this.chooser.returnToPwm();
  }

  /** Sends `wanted` the cheapest way. */
  show(): void {
    const { wanted, wantedWords, shown, shownWords, chooser, writer, changed } = this;
    let count = 0;
    let flips = 0;
    // Four LEDs at a time, and without a branch for each: which of them change is all but random.
    for (let word = 0; word < shownWords.length; word++) {
      const was = shownWords[word];
      const is = wantedWords[word];
      if (was === is) continue;
      const differ = nonZeroBytes(was ^ is);
      flips |= differ & ~(nonZeroBytes(was) & nonZeroBytes(is));
      changed[count] = word * 4;
      count += (differ >> 7) & 1;
      changed[count] = word * 4 + 1;
      count += (differ >> 15) & 1;
      changed[count] = word * 4 + 2;
      count += (differ >> 23) & 1;
      changed[count] = word * 4 + 3;
      count += differ >>> 31;
    }
    const known = this.pwm.bytes[this.addresses[0]] !== UNKNOWN;
    if (count === 0) return known ? undefined : this.place();

    const runs = planRuns(changed, writer.cost, count);
    const pwmOnly = runsTime(runs, writer.cost);
    const advantage = flips ? this.advantageOfSwitches(count, pwmOnly) : 0;
    if (!chooser.switching) chooser.consider(advantage);
    // A select that either way needs counts for neither.
    if (this.pwm.page === this.switches.page) writer.select(this.pwm.page);
    const before = writer.writes.length;
    if (this.state.plain && !(flips && chooser.switching)) {
      writer.writeRuns(this.pwm, wanted, runs);
      shown.set(wanted);
    } else this.place();
    if (known) chooser.record(writesTime(writer.writes, writer.cost, before), pwmOnly);
  }

  /** Sends `wanted` in the present mode. LEDs that `isHidden` names get their PWM but are switched off. */
  place(isHidden?: (address: number) => boolean): void {
    const { wanted, wantedPwm, wantedSwitches, chooser } = this;
    wantedPwm.set(wanted);
    wantedSwitches.set(this.allOn);
    const rowsToFill = chooser.switching ? this.rowsLackingTheirLevel() : 0;
    let plain = !isHidden;
    const { addresses, rowLevels } = this;
    const { switching } = chooser;
    const held = this.pwm.bytes;
    for (let led = 0; led < addresses.length; led++) {
      const address = addresses[led];
      const parked = switching && wanted[address] === 0;
      if (parked) {
        plain = false;
        const row = address >> 4;
        wantedPwm[address] = rowsToFill & (1 << row) ? rowLevels[row] : held[address];
      }
      if (parked || isHidden?.(address)) wantedSwitches[address >> 3] &= ~(1 << (address & 7));
    }
    this.sendWithoutGlitch();
    this.shown.set(wanted);
    this.state.plain = plain;
  }

  /** What sending flips as bits would save on this frame, were the levels in place. Learns the levels too. */
  private advantageOfSwitches(count: number, pwmOnly: number): number {
    const { wanted, shown, rowLevels, changed } = this;
    const { cost } = this.writer;
    const switchBytes: number[] = [];
    const levels: number[] = [];
    for (let index = 0; index < count; index++) {
      const address = changed[index];
      const flips = shown[address] === 0 || wanted[address] === 0;
      if (flips && switchBytes.at(-1) !== address >> 3) switchBytes.push(address >> 3);
      if (!flips || shown[address] + wanted[address] !== rowLevels[address >> 4]) levels.push(address);
    }
    for (let index = 0; index < count; index++) {
      if (shown[changed[index]] === 0) rowLevels[changed[index] >> 4] = wanted[changed[index]];
    }
    if (levels.length === count) return -pwmOnly;
    const pageSelects =
      levels.length > 0 && this.pwm.page !== this.switches.page ? 4 * transferTime(2, cost) : 0;
    const sending = runsTime(planRuns(switchBytes, cost), cost) + runsTime(planRuns(levels, cost), cost);
    return pwmOnly - sending - pageSelects;
  }

  /** A bit for each row where an LED comes on at the row's level and its PWM byte does not hold that yet. */
  private rowsLackingTheirLevel(): number {
    const { wanted, shown } = this;
    const held = this.pwm.bytes;
    let rows = 0;
    for (let address = 0; address < wanted.length; address++) {
      if (shown[address] === 0 && wanted[address] !== 0 && wanted[address] !== held[address])
        rows |= 1 << (address >> 4);
    }
    return rows;
  }

  /** Orders the two pages so that every LED shows only its old level or its new one. */
  private sendWithoutGlitch(): void {
    const { pwm, switches, wantedPwm, wantedSwitches, writer } = this;
    const early = wantedSwitches.slice();
    let offFirst = false;
    let onLast = false;
    for (const address of pwm.changes(wantedPwm)) {
      const wasOn = switches.bytes[address >> 3] === UNKNOWN ? undefined : bitOf(switches.bytes, address);
      if (!bitOf(wantedSwitches, address)) offFirst ||= wasOn !== false && wantedPwm[address] !== 0;
      else if (wasOn !== true && pwm.bytes[address] !== 0) {
        onLast = true;
        early[address >> 3] &= ~(1 << (address & 7));
      }
    }
    if (offFirst || (!onLast && writer.page === switches.page)) writer.writeChanges(switches, early);
    writer.writeChanges(pwm, wantedPwm);
    writer.writeChanges(switches, wantedSwitches);
  }
}

/** The top bit of each byte that is not 0. */
function nonZeroBytes(word: number): number {
  return (((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
}

function bitOf(bytes: Uint8Array | Int16Array, address: number): boolean {
  return (bytes[address >> 3] & (1 << (address & 7))) !== 0;
}
