/** Bytes to append to. An array of numbers would take eight times the memory. */
export class ByteList {
  length = 0;
  private room: Buffer;

  constructor(capacity = 256) {
    this.room = Buffer.allocUnsafe(capacity);
  }

  /** A view, which a later `add` may leave behind. */
  get bytes(): Buffer {
    return this.room.subarray(0, this.length);
  }

  add(bytes: ArrayLike<number>): void {
    if (this.length + bytes.length > this.room.length) {
      const room = Buffer.allocUnsafe(2 * (this.length + bytes.length));
      this.room.copy(room, 0, 0, this.length);
      this.room = room;
    }
    this.room.set(bytes, this.length);
    this.length += bytes.length;
  }
}
