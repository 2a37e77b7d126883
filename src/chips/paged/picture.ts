import { transferTime, writesTime } from '../../bus/cost.js';
import { planRuns, runsTime } from '../plan-runs.js';
import { UNKNOWN } from '../shadow.js';
import { ModeChooser } from './mode-chooser.js';
import { Block, LED_CONTROL_PAGE, PWM_PAGE, type PageWriter, ROWS, SWITCH_BYTES } from './registers.js';

/**
 * Puts a picture on the chip. An LED shows its PWM byte while its switch bit is on, so a dark LED can be had
 * either way. Where LEDs flip between dark and one level, as in text, the level stays in the PWM page and
 * only the bits are sent: an eighth of the bytes. Pictures here are indexed by PWM address; bit `a & 7` of
 * switch byte `a >> 3` belongs to address `a`.
 */
export class Picture {
  readonly pwm: Block;
  readonly switches = new Block(LED_CONTROL_PAGE, SWITCH_BYTES);
  private readonly chooser: ModeChooser;
  private readonly shown: Uint8Array;
  private readonly allOn = new Uint8Array(SWITCH_BYTES);
  private readonly wantedPwm: Uint8Array;
  private readonly wantedSwitches = new Uint8Array(SWITCH_BYTES);
  /** The level at which an LED of each row last came on. It is by row because RGB rows differ. */
  private readonly rowLevels = new Uint8Array(ROWS);
  /** Whether the chip is known to have every switch on and `shown` in its PWM page. */
  private plain = false;

  constructor(
    private readonly writer: PageWriter,
    private readonly addresses: Uint8Array,
  ) {
    const size = addresses[addresses.length - 1] + 1;
    for (const address of addresses) this.allOn[address >> 3] |= 1 << (address & 7);
    this.pwm = new Block(PWM_PAGE, size, (address) => !bitOf(this.allOn, address));
    this.shown = new Uint8Array(size);
    this.wantedPwm = new Uint8Array(size);
    this.chooser = new ModeChooser(writer.cost, size);
  }

  forget(): void {
    this.pwm.forget();
    this.switches.forget();
    this.plain = this.chooser.switching = false;
  }

  show(picture: Uint8Array): void {
    const { shown, chooser, writer } = this;
    const changed: number[] = [];
    for (let address = 0; address < shown.length; address++) {
      if (shown[address] !== picture[address]) changed.push(address);
    }
    if (changed.length === 0) {
      if (this.pwm.bytes[0] === UNKNOWN) this.place(picture);
      return;
    }
    const pwmOnly = runsTime(planRuns(changed, writer.cost), writer.cost);
    const advantage = this.advantageOfSwitches(changed, picture, pwmOnly);
    if (!chooser.switching) chooser.consider(advantage);
    const known = this.pwm.bytes[0] !== UNKNOWN;
    const before = writer.writes.length;
    if (this.plain && !chooser.switching) {
      writer.writeChanges(this.pwm, picture, changed);
      shown.set(picture);
      chooser.record(pwmOnly, pwmOnly);
    } else {
      this.place(picture);
      if (known) chooser.record(writesTime(writer.writes.slice(before), writer.cost), pwmOnly);
    }
  }

  /** Sends a picture in the present mode. LEDs that `isHidden` names get their PWM but are switched off. */
  place(picture: Uint8Array, isHidden?: (address: number) => boolean): void {
    const { wantedPwm, wantedSwitches, chooser } = this;
    wantedPwm.set(picture);
    wantedSwitches.set(this.allOn);
    const rowsToFill = chooser.switching ? this.rowsLackingTheirLevel(picture) : 0;
    for (const address of this.addresses) {
      const parked = chooser.switching && picture[address] === 0;
      if (parked) {
        const row = address >> 4;
        wantedPwm[address] = rowsToFill & (1 << row) ? this.rowLevels[row] : this.pwm.bytes[address];
      }
      if (parked || isHidden?.(address)) wantedSwitches[address >> 3] &= ~(1 << (address & 7));
    }
    this.sendWithoutGlitch();
    this.shown.set(picture);
    this.plain = !chooser.switching && !isHidden;
  }

  /** What sending flips as bits would save on this frame, were the levels in place. Learns the levels too. */
  private advantageOfSwitches(changed: readonly number[], picture: Uint8Array, pwmOnly: number): number {
    const { shown, rowLevels } = this;
    const { cost } = this.writer;
    const isFlip = (address: number): boolean =>
      (shown[address] === 0 || picture[address] === 0) &&
      shown[address] + picture[address] === rowLevels[address >> 4];
    let advantage = -pwmOnly;
    if (changed.some(isFlip)) {
      const others = changed.filter((address) => !isFlip(address));
      const bytes = changed
        .filter((address) => shown[address] === 0 || picture[address] === 0)
        .map((address) => address >> 3)
        .filter((byte, index, all) => byte !== all[index - 1]);
      const pageSelects = others.length > 0 ? 4 * transferTime(2, cost) : 0;
      advantage =
        pwmOnly - runsTime([...planRuns(bytes, cost), ...planRuns(others, cost)], cost) - pageSelects;
    } else if (changed.every((address) => shown[address] !== 0 && picture[address] !== 0)) advantage = 0;
    for (const address of changed) if (shown[address] === 0) rowLevels[address >> 4] = picture[address];
    return advantage;
  }

  /** A bit for each row where an LED comes on at the row's level and its PWM byte does not hold that yet. */
  private rowsLackingTheirLevel(picture: Uint8Array): number {
    let rows = 0;
    for (const address of this.addresses) {
      const level = picture[address];
      if (this.shown[address] === 0 && level !== 0 && level !== this.pwm.bytes[address])
        rows |= 1 << (address >> 4);
    }
    return rows;
  }

  /** Orders the two pages so that every LED shows only its old level or its new one. */
  private sendWithoutGlitch(): void {
    const { pwm, switches, wantedPwm, wantedSwitches, writer } = this;
    const early = Uint8Array.from(wantedSwitches);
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
    if (offFirst || (!onLast && writer.page === LED_CONTROL_PAGE)) writer.writeChanges(switches, early);
    writer.writeChanges(pwm, wantedPwm);
    writer.writeChanges(switches, wantedSwitches);
  }
}

function bitOf(bytes: Uint8Array | Int16Array, address: number): boolean {
  return (bytes[address >> 3] & (1 << (address & 7))) !== 0;
}
