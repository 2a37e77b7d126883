import { cutOff } from './problem.js';

// Decoders show what there is of a cut-off animation without a word, so its outline is walked here first.

/** Most PNGs state 1 / 2.2 and mean sRGB, as browsers take it. */
const SRGB_GAMMA = { least: 2.1, most: 2.3 };

export interface PngOutline {
  readonly isAnimated: boolean;
  /** The power that turns its levels into light, if it states one and no colour space. sharp does not heed it. */
  readonly gamma: number | undefined;
}

export function isPng(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 8) === '\x89PNG\r\n\x1a\n';
}

export function walkPng(bytes: Buffer): PngOutline {
  const types: string[] = [];
  let gamma = Infinity;
  for (let at = 8; types.at(-1) !== 'IEND';) {
    if (at + 12 > bytes.length) throw cutOff('PNG');
    types.push(bytes.toString('latin1', at + 4, at + 8));
    if (types.at(-1) === 'gAMA') gamma = 100_000 / bytes.readUInt32BE(at + 8);
    at += 12 + bytes.readUInt32BE(at);
  }
  const header = types.slice(0, types.indexOf('IDAT'));
  const hasSpace = ['sRGB', 'iCCP', 'cICP'].some((type) => header.includes(type));
  const isOther = gamma < SRGB_GAMMA.least || (gamma > SRGB_GAMMA.most && gamma < Infinity);
  return {
    isAnimated: header.includes('acTL') && types.includes('fcTL'),
    gamma: isOther && !hasSpace ? gamma : undefined,
  };
}

export function walkRiff(bytes: Buffer): void {
  if (bytes.readUInt32LE(4) + 8 > bytes.length) throw cutOff('WebP');
}
