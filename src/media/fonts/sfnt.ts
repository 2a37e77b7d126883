/** The tables of a TTF, OTF or OTB file by their tags; of a collection, those of its first font. */
export function sfntTables(bytes: Buffer): Map<string, Buffer> {
  const start = bytes.toString('latin1', 0, 4) === 'ttcf' ? bytes.readUInt32BE(12) : 0;
  return new Map(
    Array.from({ length: bytes.readUInt16BE(start + 4) }, (_, index) => {
      const entry = start + 12 + 16 * index;
      const [offset, length] = [bytes.readUInt32BE(entry + 8), bytes.readUInt32BE(entry + 12)];
      // The last table's padding is often counted but not written.
      if (offset + length > bytes.length + 3) throw new RangeError('past the end');
      return [bytes.toString('latin1', entry, entry + 4), bytes.subarray(offset, offset + length)];
    }),
  );
}
