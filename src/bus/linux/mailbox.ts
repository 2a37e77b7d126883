export interface Batch {
  readonly descriptor: number;
  /**
   * Identifies one opening of the device, since descriptor numbers are reused. After a failure, later batches of the
   * same opening fail without being sent.
   */
  readonly opening: number;
  readonly writes: readonly Uint8Array[];
}

/**
 * The indexes of a mailbox's header cells. From `WRITES` on there is one cell per write, and then the bytes of all
 * writes.
 */
export const CELL = { SERIAL: 0, DESCRIPTOR: 1, OPENING: 2, COUNT: 3, SENT: 4, WRITES: 5 } as const;

const CELL_BYTES = Float64Array.BYTES_PER_ELEMENT;

/**
 * Shared memory that carries one batch to the writer thread, and its times back: the cell of a write holds its
 * length, which the thread replaces with the ms that it took.
 */
export class Mailbox {
  readonly cells: Float64Array;
  readonly bytes: Uint8Array;

  static sizeFor(writes: readonly Uint8Array[]): number {
    let size = (CELL.WRITES + writes.length) * CELL_BYTES;
    for (const write of writes) size += write.length;
    return size;
  }

  constructor(size: number) {
    const memory = new SharedArrayBuffer(Math.ceil(size / CELL_BYTES) * CELL_BYTES);
    this.cells = new Float64Array(memory);
    this.bytes = new Uint8Array(memory);
    this.cells[CELL.SERIAL] = NaN;
  }

  get isAllSent(): boolean {
    return this.cells[CELL.SENT] === this.cells[CELL.COUNT];
  }

  /** The ms that each write took, for those that went out. */
  get times(): number[] {
    const { cells } = this;
    const times: number[] = [];
    for (let index = 0; index < cells[CELL.SENT]; index++) times.push(cells[CELL.WRITES + index]);
    return times;
  }

  fill(serial: number, { descriptor, opening, writes }: Batch): void {
    const { cells, bytes } = this;
    cells[CELL.SERIAL] = serial;
    cells[CELL.DESCRIPTOR] = descriptor;
    cells[CELL.OPENING] = opening;
    cells[CELL.COUNT] = writes.length;
    cells[CELL.SENT] = 0;
    let offset = (CELL.WRITES + writes.length) * CELL_BYTES;
    for (let index = 0; index < writes.length; index++) {
      cells[CELL.WRITES + index] = writes[index].length;
      bytes.set(writes[index], offset);
      offset += writes[index].length;
    }
  }
}
