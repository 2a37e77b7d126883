import { cutOff } from './decoder.js';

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

export function walkRiff(bytes: Buffer): void {
  if (bytes.readUInt32LE(4) + 8 > bytes.length) throw cutOff('WebP');
}
