export interface Batch {
  readonly descriptor: number;
  /**
   * Identifies one opening of the device, since descriptor numbers are reused. After a failure, later batches of the
   * same opening are not sent.
   */
  readonly opening: number;
  readonly writes: readonly Uint8Array[];
  /** When to begin, on the clock of `performance.now()`. Left out, at once. */
  readonly at?: number | undefined;
}

/**
 * The indexes of a mailbox's header cells. The first cell's memory holds the gate. From `WRITES` on there is one cell
 * per write, and then the bytes of all writes.
 */
export const CELL = {
  SERIAL: 1,
  DESCRIPTOR: 2,
  OPENING: 3,
  AT: 4,
  BEGAN: 5,
  COUNT: 6,
  SENT: 7,
  WRITES: 8,
} as const;

/** The states of a gate. It leaves `WAITING` by a compare-and-swap, so a batch either starts or is cancelled. */
export const GATE = { WAITING: 0, STARTED: 1, CANCELLED: 2 } as const;

const CELL_BYTES = Float64Array.BYTES_PER_ELEMENT;

/**
 * Shared memory that carries one batch to the writer thread, and its times back: the cell of a write holds its
 * length, which the thread replaces with the ms that it took.
 */
export class Mailbox {
  readonly gate: Int32Array;
  readonly cells: Float64Array;
  readonly bytes: Uint8Array;

  static sizeFor(writes: readonly Uint8Array[]): number {
    let size = (CELL.WRITES + writes.length) * CELL_BYTES;
    for (const write of writes) size += write.length;
    return Math.ceil(size / CELL_BYTES) * CELL_BYTES;
  }

  constructor(memory: SharedArrayBuffer, offset = 0, size = memory.byteLength) {
    this.gate = new Int32Array(memory, offset, 1);
    this.cells = new Float64Array(memory, offset, size / CELL_BYTES);
    this.bytes = new Uint8Array(memory, offset, size);
  }

  get isAllSent(): boolean {
    return this.cells[CELL.SENT] === this.cells[CELL.COUNT];
  }

  get isCancelled(): boolean {
    return Atomics.load(this.gate, 0) === GATE.CANCELLED;
  }

  /** When the thread began the batch, if it has. */
  get beganAt(): number | undefined {
    return Atomics.load(this.gate, 0) === GATE.STARTED ? this.cells[CELL.BEGAN] : undefined;
  }

  /** The ms that each write took, for those that went out. */
  get times(): number[] {
    const { cells } = this;
    const times: number[] = [];
    for (let index = 0; index < cells[CELL.SENT]; index++) times.push(cells[CELL.WRITES + index]);
    return times;
  }

  fill(serial: number, { descriptor, opening, writes, at = -Infinity }: Batch): void {
    const { cells, bytes } = this;
    this.gate[0] = GATE.WAITING;
    cells[CELL.SERIAL] = serial;
    cells[CELL.DESCRIPTOR] = descriptor;
    cells[CELL.OPENING] = opening;
    cells[CELL.AT] = at;
    cells[CELL.COUNT] = writes.length;
    cells[CELL.SENT] = 0;
    let offset = (CELL.WRITES + writes.length) * CELL_BYTES;
    for (let index = 0; index < writes.length; index++) {
      cells[CELL.WRITES + index] = writes[index].length;
      bytes.set(writes[index], offset);
      offset += writes[index].length;
    }
  }

  /** Withdraws the batch, unless the thread has begun it. */
  cancel(): void {
    Atomics.compareExchange(this.gate, 0, GATE.WAITING, GATE.CANCELLED);
    Atomics.notify(this.gate, 0);
  }
}
