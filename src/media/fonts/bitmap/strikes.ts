import { type Glyph, type GlyphBox, glyphIn } from '../glyph.js';

/** The bitmaps that a TrueType font holds for one size. */
export interface Strike {
  /** Pixels to the em. */
  readonly size: number;
  /** Throws if the glyph is damaged. */
  glyphAt(id: number): Glyph | undefined;
}

/** Where a glyph's image is, and its box if that is shared with others. */
interface Place {
  readonly offset: number;
  readonly box?: GlyphBox;
}

const STRIKE_BYTES = 48;
const MOST_STRIKES = 256;

/** By image format: the bytes of metrics before the pixels, and whether each row starts a new byte. */
const IMAGE_FORMATS: Readonly<Record<number, { metricsBytes: number; padsRows: boolean } | undefined>> = {
  1: { metricsBytes: 5, padsRows: true },
  2: { metricsBytes: 5, padsRows: false },
  5: { metricsBytes: 0, padsRows: false },
  6: { metricsBytes: 8, padsRows: true },
  7: { metricsBytes: 8, padsRows: false },
};

/** Reads OpenType's tables of bitmap locations (EBLC) and data (EBDT). The smallest strike comes first. */
export function readStrikes(locations: Buffer, data: Buffer): Strike[] {
  const count = locations.readUInt32BE(4);
  if (count === 0 || count > MOST_STRIKES) throw new Error(`it claims ${count} sizes of bitmaps`);
  return Array.from({ length: count }, (_, index) =>
    readStrike(locations, data, 8 + STRIKE_BYTES * index),
  ).sort((a, b) => a.size - b.size);
}

function readStrike(locations: Buffer, data: Buffer, at: number): Strike {
  const ranges = locations.subarray(locations.readUInt32BE(at));
  const rangeCount = locations.readUInt32BE(at + 8);
  const depth = locations.readUInt8(at + 46);
  if (rangeCount * 8 > ranges.length) throw new RangeError('past the end');
  if (![1, 2, 4, 8].includes(depth)) throw new Error(`it claims ${depth} bits a pixel`);
  return {
    size: locations.readUInt8(at + 45),
    glyphAt(id) {
      for (let range = 0; range < rangeCount * 8; range += 8) {
        const first = ranges.readUInt16BE(range);
        if (id < first || id > ranges.readUInt16BE(range + 2)) continue;
        const index = ranges.subarray(ranges.readUInt32BE(range + 4));
        const place = placeIn(index, id, id - first);
        if (!place) continue;
        const image = data.subarray(index.readUInt32BE(4) + place.offset);
        return readImage(image, index.readUInt16BE(2), depth, place.box);
      }
      return undefined;
    },
  };
}

/** Looks a glyph up in an index of any of the five formats. It is the `nth` of the index's range. */
function placeIn(index: Buffer, id: number, nth: number): Place | undefined {
  const format = index.readUInt16BE(0);
  const search = (countAt: number, step: number): number | undefined => {
    for (let entry = 0; entry < index.readUInt32BE(countAt); entry++) {
      if (index.readUInt16BE(countAt + 4 + entry * step) === id) return entry;
    }
    return undefined;
  };
  if (format === 1 || format === 3) {
    const size = format === 1 ? 4 : 2;
    const [offset, next] = [nth, nth + 1].map((entry) => index.readUIntBE(8 + entry * size, size));
    return next > offset ? { offset } : undefined;
  }
  if (format === 4) {
    const entry = search(8, 4);
    return entry === undefined ? undefined : { offset: index.readUInt16BE(14 + entry * 4) };
  }
  const entry = format === 2 ? nth : format === 5 ? search(20, 2) : undefined;
  return entry === undefined ? undefined : { offset: entry * index.readUInt32BE(8), box: boxAt(index, 12) };
}

/** Small and big metrics begin alike. */
function boxAt(bytes: Buffer, at: number): GlyphBox {
  return {
    height: bytes.readUInt8(at),
    width: bytes.readUInt8(at + 1),
    left: bytes.readInt8(at + 2),
    top: bytes.readInt8(at + 3),
    advance: bytes.readUInt8(at + 4),
  };
}

function readImage(image: Buffer, formatNumber: number, depth: number, shared?: GlyphBox): Glyph | undefined {
  const format = IMAGE_FORMATS[formatNumber];
  const box = format?.metricsBytes ? boxAt(image, 0) : shared;
  if (!format || !box) return undefined;
  const rowBits = format.padsRows ? Math.ceil((box.width * depth) / 8) * 8 : box.width * depth;
  const full = 2 ** depth - 1;
  return glyphIn(box, (x, y) => {
    const bit = y * rowBits + x * depth;
    return ((image.readUInt8(format.metricsBytes + (bit >> 3)) >> (8 - depth - (bit & 7))) & full) / full;
  });
}
