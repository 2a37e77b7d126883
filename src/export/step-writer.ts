import type { Transfer } from '../bus/trace.js';
import { COMMAND } from '../chips/paged/page-writer.js';
import { ByteList } from './byte-list.js';
import { currentIn } from './current-registers.js';
import { STEP, waitSteps, writeStep } from './steps.js';
import type { DimmedChip, Target } from './target.js';

export type Write = Pick<Transfer, 'address' | 'bytes'>;

/** Steps are kept in pieces of about this many bytes, since one growing array would leave its copies behind. */
const PIECE_SIZE = 2 ** 16;

/** Turns frames into steps as they come, so that none of them has to be kept. */
export class StepWriter {
  longestWrite = 0;
  private readonly steps = new ByteList();
  private readonly pieces: Uint8Array[] = [];
  private now = 0;
  private readonly pages = new Map<number, number>();
  private readonly keptPages = new Map<number, number>();

  constructor(private readonly target: Target) {}

  /** `time` is in whole ms. */
  waitUntil(time: number): void {
    this.steps.add(waitSteps(time - this.now));
    this.now = Math.max(this.now, time);
  }

  /** On a wall, a frame names its first chip, since a change of brightness may have come between. */
  addFrame(writes: readonly Write[], namesChip = this.target.isWall): void {
    const lastSelects = new Map<number, Write>();
    for (const write of writes) if (this.isSelect(write)) lastSelects.set(write.address, write);
    let address = namesChip ? undefined : writes.at(0)?.address;
    for (const write of writes) {
      if (write.address !== address) this.steps.add([STEP.address, write.address]);
      ({ address } = write);
      this.longestWrite = Math.max(this.longestWrite, write.bytes.length);
      this.steps.add(this.stepsFor(write, lastSelects.get(address) === write));
    }
    if (this.steps.length >= PIECE_SIZE) this.endPiece();
  }

  /** The steps since the last call. */
  take(): Uint8Array[] {
    this.endPiece();
    return this.pieces.splice(0);
  }

  private endPiece(): void {
    this.pieces.push(new Uint8Array(this.steps.bytes));
    this.steps.length = 0;
  }

  private isSelect({ address, bytes }: Write): boolean {
    return bytes[0] === COMMAND && this.target.dimmed.get(address)?.register.page !== undefined;
  }

  private stepsFor(write: Write, isLastSelect: boolean): ArrayLike<number> {
    const { address, bytes } = write;
    const chip = this.target.dimmed.get(address);
    if (!chip) return writeStep(bytes);
    if (this.isSelect(write)) {
      const page = bytes[1];
      this.pages.set(address, page);
      // The player has to know only the page on which a frame ends.
      if (!isLastSelect || this.keptPages.get(address) === page) return writeStep(bytes);
      this.keptPages.set(address, page);
      return [STEP.load, page, STEP.keep, chip.slot, 2, COMMAND, 0];
    }
    const current = currentIn(bytes, this.pages.get(address), chip.register);
    if (current === undefined) return writeStep(bytes);
    const keeping = chip.register.followsPicture ? [STEP.keep, chip.slot] : [];
    return [STEP.load, current, ...keeping, ...dimmedWrite(chip)];
  }
}

/** The steps that write the setting to a chip's current register, scaled by the brightness. */
export function dimmedWrite({ register: { write }, lowBelow }: DimmedChip): number[] {
  return [STEP.dim, lowBelow, write.length, ...write];
}
