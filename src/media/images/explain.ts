import { firstLineOf } from '../../base/errors.js';
import { fileTypeOf, isVideoType } from '../../base/file-types.js';
import { ImageProblem, cutOff } from './problem.js';

const TO_PNG = 'Export it as a PNG.';

type Unread = readonly [name: string, fix: string];

export const LOTTIE: Unread = ['a Lottie animation', 'Export it as a GIF or an MP4.'];
export const PISKEL: Unread = ['a Piskel project', 'In Piskel, export it as a GIF, or as a PNG sheet.'];

export function unread([name, fix]: Unread): string {
  return `this is ${name}, which ledloom does not read. ${fix}`;
}

const RAW_PHOTO: Unread = ["a camera's raw file", 'Export it as a JPEG.'];
const JPEG_2000: Unread = ['a JPEG 2000 image', TO_PNG];

/** Formats that people bring and ledloom does not read, by the extension that the package file-type gives them. */
const UNREAD_TYPES: Readonly<Partial<Record<string, Unread>>> = {
  heic: [
    'a HEIC photo',
    'Convert it with "heif-convert photo.heic photo.jpg" (from libheif-examples), or export it as a JPEG.',
  ],
  cr3: RAW_PHOTO,
  orf: RAW_PHOTO,
  raf: RAW_PHOTO,
  rw2: RAW_PHOTO,
  jxl: ['a JPEG XL image', TO_PNG],
  j2c: JPEG_2000,
  jp2: JPEG_2000,
  psd: ['a Photoshop document', TO_PNG],
  xcf: ['a GIMP document', TO_PNG],
  pdf: ['a PDF', TO_PNG],
  zip: ['a ZIP archive, such as a dotLottie or a Krita document', 'Unpack it, or export a PNG or a GIF.'],
};

/** More such formats, which file-type does not know, by how they start. */
const UNREAD_SIGNATURES: readonly (readonly [RegExp, Unread])[] = [
  [/^.{4}\xe0\xa5/s, ['an Aseprite document', 'Export it as a GIF, or as a sprite sheet with JSON Data.']],
  [/^RIVE/, ['a Rive animation', 'Export it as a GIF or an MP4.']],
  [/^P7\s/, ['a PAM image', TO_PNG]],
];

/** Why an image did not load, and what to do, to be put after its name. */
export async function explain(cause: unknown, bytes: Buffer): Promise<string> {
  const head = bytes.toString('latin1', 0, 8);
  const type = await fileTypeOf(bytes);
  const format =
    UNREAD_SIGNATURES.find(([signature]) => signature.test(head))?.[1] ?? (type && UNREAD_TYPES[type.ext]);
  if (format) return unread(format);
  if (type && isVideoType(type)) return 'this is a video, and not an image. Play it with the video effect.';
  return cause instanceof ImageProblem ? cause.message : explainDecoderError(cause, head);
}

/** sharp and the other decoders tell why they failed only in words. This is the one place that reads them. */
function explainDecoderError(cause: unknown, head: string): string {
  const detail = firstLineOf(cause).replace(/^Input buffer (has )?|[:\s]+$/g, '');
  if (detail.includes('unsupported image format')) {
    // A TIFF keeps its directory at the end, and is not recognised without it.
    if (/^(II\*\0|MM\0\*)/.test(head)) return cutOff('TIFF').message;
    return (
      'this is not an image that ledloom reads. ' +
      'Use PNG, APNG, JPEG, GIF, WebP, SVG, TIFF, AVIF, BMP, ICO, PPM, PGM or PBM.'
    );
  }
  if (/premature end|truncat|end of (stream|file)/i.test(detail)) return cutOff('image').message;
  if (/limit|exceed|excessive|too (large|big|many)|memory|allocation/i.test(detail))
    return `the image is more than its decoder takes (${detail}). Make it smaller or simpler first.`;
  if (/unsupported|not (supported|configured|implemented)/i.test(detail))
    return `the image is of a kind that ledloom does not read (${detail}). ${TO_PNG}`;
  return `the image is damaged or cut off (${detail}). Save or download it again.`;
}
