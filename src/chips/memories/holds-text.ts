const LABELS = /[A-Za-z0-9][A-Za-z0-9 ._:/-]{11,}/g;
const COMMON_CHARACTERS = /[A-Za-z0-9 -]/g;
const PUNCTUATION = /[!-,./:-@[-`{-~]/g;
/** Two words, or a word or a code beside a number. */
const WORDING =
  /([a-z]{3}|[A-Z]{3})[ -]([A-Za-z][a-z]{2}|[A-Z]{3})|[A-Za-z]{2}[ :_-]*\d{4}|\d{4}[ _-]?[A-Z]{2}/;

/**
 * Whether bytes hold a name or a serial number among padding. The mid greys of a picture are ASCII too, so a
 * label has to be unlike a flat area, a gradient and noise.
 */
export function holdsText(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes).toString('latin1');
  const countOf = (characters: RegExp): number => text.match(characters)?.length ?? 0;
  const isPadded = bytes.filter((byte) => byte === 0x00 || byte === 0xff).length >= bytes.length / 3;
  // Noise has all the codes between digits and letters, which labels hardly use.
  const isNoise = countOf(PUNCTUATION) > 1 + countOf(COMMON_CHARACTERS) / 24;
  return isPadded && !isNoise && (text.match(LABELS) ?? []).some(isLabel);
}

function isLabel(label: string): boolean {
  return WORDING.test(label) && new Set(label).size >= 7 && turnsIn(Buffer.from(label)) >= 5;
}

/** How often the values change between rising and falling. */
function turnsIn(values: Uint8Array): number {
  const slopes = Array.from(values.subarray(1), (value, index) => Math.sign(value - values[index]));
  return slopes.filter(Boolean).filter((slope, index, all) => index > 0 && slope !== all[index - 1]).length;
}
