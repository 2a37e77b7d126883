import { decoderFor } from './decode-text.js';

/** How much of a file's start `isJson` looks at. */
export const JSON_HEAD_BYTES = 64;

/** Whether a file starts like a JSON object. Adobe Animate writes its sheets' JSON as UTF-16. */
export function isJson(bytes: Buffer): boolean {
  // `\s` also matches a second byte-order mark.
  return /^\s*\{/.test(decoderFor(bytes).decode(bytes.subarray(0, JSON_HEAD_BYTES)));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: unknown): Record<string, unknown> {
  return isObject(value) ? value : {};
}

/** The items of an array, or the values of an object. */
export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : Object.values(fieldsOf(value));
}

/** Which kind of picture some parsed JSON describes. A scene is none: the `frames` of its sprites are numbers. */
export function pictureKindOf(json: unknown): 'sheet' | 'lottie' | 'piskel' | undefined {
  const { frames, textures, piskel, layers, fr: frameRate } = fieldsOf(json);
  if (isObject(itemsOf(frames).at(0)) || Array.isArray(textures)) return 'sheet';
  if (Array.isArray(layers) && typeof frameRate === 'number') return 'lottie';
  return isObject(piskel) ? 'piskel' : undefined;
}
