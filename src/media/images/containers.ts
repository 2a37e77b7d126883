import { ImageProblem, cutOff } from './decoder.js';

// Decoders show what there is of a cut-off animation without a word, so its outline is walked here first.

/** The types of a PNG's chunks. */
export function walkPng(bytes: Buffer): string[] {
  const types: string[] = [];
  for (let at = 8; types.at(-1) !== 'IEND';) {
    if (at + 12 > bytes.length) throw cutOff('PNG');
    types.push(bytes.toString('latin1', at + 4, at + 8));
    at += 12 + bytes.readUInt32BE(at);
  }
  return types;
}

const EXTENSION = 0x21;
const IMAGE = 0x2c;

export function walkGif(bytes: Buffer): void {
  const paletteSize = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  let at = 13 + paletteSize(bytes[10]);
  let images = 0;
  while (bytes[at] === EXTENSION || bytes[at] === IMAGE) {
    if (bytes[at] === IMAGE) images++;
    at += bytes[at] === EXTENSION ? 2 : 11 + paletteSize(bytes[at + 9]);
    while (at < bytes.length && bytes[at] !== 0) at += 1 + bytes[at];
    at++;
  }
  // The trailer should be here. Some encoders leave it out, but none ends on a block that is no image.
  if (at > bytes.length || (at === bytes.length && images === 0)) throw cutOff('GIF');
  if (images === 0) throw new ImageProblem('the GIF has no picture in it. Export it again.');
}

export function walkRiff(bytes: Buffer): void {
  if (bytes.readUInt32LE(4) + 8 > bytes.length) throw cutOff('WebP');
}
