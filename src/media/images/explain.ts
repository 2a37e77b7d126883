import { firstLineOf } from '../../base/errors.js';
import { startsLikeVideo } from '../../base/video-files.js';
import { ImageProblem, cutOff } from './problem.js';

const TO_PNG = 'Export it as a PNG.';
/** Of the formats built on MP4's boxes, all but AVIF and those named below are videos. */
const OTHER_MP4 = /^.{4}ftyp(?!.*avi[fs])/s;

type Unread = readonly [name: string, fix: string];

export const LOTTIE: Unread = ['a Lottie animation', 'Export it as a GIF or an MP4.'];
export const PISKEL: Unread = ['a Piskel project', 'In Piskel, export it as a GIF, or as a PNG sheet.'];

export function unread([name, fix]: Unread): string {
  return `this is ${name}, which ledloom does not read. ${fix}`;
}

/** What people bring that ledloom does not read: how it starts, what it is, and what to do. */
const UNREAD_FORMATS: readonly (readonly [signature: RegExp, ...Unread])[] = [
  [
    /^.{4}ftyp(he[iv][cxms]|m[is]f1(?!.*avi[fs]))/s,
    'a HEIC photo',
    'Convert it with "heif-convert photo.heic photo.jpg" (from libheif-examples), or export it as a JPEG.',
  ],
  [/^(.{4}ftypcrx |FUJIFILM|IIRO|IIU\0)/s, "a camera's raw file", 'Export it as a JPEG.'],
  [/^(\xff\n|.{4}JXL )/s, 'a JPEG XL image', TO_PNG],
  [/^(\xffO\xffQ|.{4}jP {2})/s, 'a JPEG 2000 image', TO_PNG],
  [/^.{4}\xe0\xa5/s, 'an Aseprite document', 'Export it as a GIF, or as a sprite sheet with JSON Data.'],
  [/^8BPS/, 'a Photoshop document', TO_PNG],
  [/^gimp xcf/, 'a GIMP document', TO_PNG],
  [/^%PDF/, 'a PDF', TO_PNG],
  [/^RIVE/, 'a Rive animation', 'Export it as a GIF or an MP4.'],
  [
    /^PK[^ -~]{2}/,
    'a ZIP archive, such as a dotLottie or a Krita document',
    'Unpack it, or export a PNG or a GIF.',
  ],
  [/^P7\s/, 'a PAM image', TO_PNG],
];

/** Why an image did not load, and what to do, to be put after its name. */
export function explain(cause: unknown, bytes: Buffer): string {
  const head = bytes.toString('latin1', 0, 40);
  const known = UNREAD_FORMATS.find(([signature]) => signature.test(head));
  if (known) return unread([known[1], known[2]]);
  if (OTHER_MP4.test(head) || (startsLikeVideo(head) && !/avi[fs]/.test(head)))
    return 'this is a video, and not an image. Play it with the video effect.';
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
