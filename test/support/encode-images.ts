// Writes the details that sharp's encoders choose for themselves: offsets, disposal, blending and short delays.
import { crc32, deflateSync } from 'node:zlib';
import sharp from 'sharp';

interface Frame {
  /** 0 is black, 1 white, 2 red and 3 transparent. */
  pixels: number[];
  left?: number;
  delay?: number;
  dispose?: 'keep' | 'clear' | 'previous';
  /** APNG only: transparent pixels replace what is beneath. */
  replaces?: boolean;
}

const PALETTE = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
  [255, 0, 0, 255],
  [0, 0, 0, 0],
];

const le16 = (...values: number[]) => values.flatMap((value) => [value & 255, value >> 8]);
const be32 = (...values: number[]) =>
  values.flatMap((value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255));

/** Each frame is one row. `plays` of 0 is for ever; without it, the file has no loop block. */
export function gif(width: number, height: number, frames: Frame[], { plays }: { plays?: number } = {}) {
  const bytes = [
    ...Buffer.from('GIF89a'),
    ...le16(width, height),
    0x81,
    0,
    0,
    ...PALETTE.flatMap((rgba) => rgba.slice(0, 3)),
  ];
  if (plays !== undefined)
    bytes.push(0x21, 0xff, 11, ...Buffer.from('NETSCAPE2.0'), 3, 1, ...le16(Math.max(0, plays - 1)), 0);
  for (const { pixels, left = 0, delay = 100, dispose = 'keep' } of frames) {
    const flags = ({ keep: 1, clear: 2, previous: 3 }[dispose] << 2) | Number(pixels.includes(3));
    bytes.push(0x21, 0xf9, 4, flags, ...le16(delay / 10), 3, 0, 0x2c, ...le16(left, 0, pixels.length, 1), 0);
    // With eight-bit codes and so few of them, LZW is the pixels between a clear code and an end code.
    bytes.push(7, pixels.length + 2, 0x80, ...pixels, 0x81, 0);
  }
  return Buffer.from([...bytes, 0x3b]);
}

export function apng(width: number, frames: Frame[], plays = 0) {
  const chunk = (type: string, data: Iterable<number>) => {
    const body = Buffer.from([...Buffer.from(type), ...data]);
    return [...be32(body.length - 4), ...body, ...be32(crc32(body))];
  };
  let serial = 0;
  const chunks = frames.flatMap(({ pixels, left = 0, delay = 100, dispose = 'keep', replaces }, index) => {
    const timing = [
      delay >> 8,
      delay & 255,
      3,
      232,
      ['keep', 'clear', 'previous'].indexOf(dispose),
      Number(!replaces),
    ];
    const data = deflateSync(Buffer.from([0, ...pixels.flatMap((pixel) => PALETTE[pixel])]));
    return [
      ...chunk('fcTL', [...be32(serial++, pixels.length, 1, left, 0), ...timing]),
      ...(index === 0 ? chunk('IDAT', data) : chunk('fdAT', [...be32(serial++), ...data])),
    ];
  });
  return Buffer.from([
    ...Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', [...be32(width, 1), 8, 6, 0, 0, 0]),
    ...chunk('acTL', be32(frames.length, plays)),
    ...chunks,
    ...chunk('IEND', []),
  ]);
}

/** One row, from its bytes. */
export function bmp(width: number, depth: number, row: number[]) {
  const padded = [...row, 0, 0, 0].slice(0, Math.ceil(row.length / 4) * 4);
  const le32 = (...values: number[]) => values.flatMap((value) => le16(value, 0));
  return Buffer.from([
    0x42,
    0x4d,
    ...le32(54 + padded.length, 0, 54, 40, width, 1),
    ...le16(1, depth),
    ...le32(0, padded.length, 0, 0, 0, 0),
    ...padded,
  ]);
}

/** Grey frames for sharp to encode. */
export function painted(
  width: number,
  height: number,
  greyAt: (x: number, y: number, page: number) => number,
  pages = 1,
) {
  const pixels = Buffer.alloc(width * height * pages);
  for (let at = 0; at < pixels.length; at++) {
    const row = Math.floor(at / width);
    pixels[at] = greyAt(at % width, row % height, Math.floor(row / height));
  }
  return sharp(pixels, {
    raw: { width, height: height * pages, channels: 1, pageHeight: height },
  }).toColourspace('srgb');
}
