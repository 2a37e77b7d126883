import type { FileTypeResult } from 'file-type';

/** How much of a file's start `fileTypeOf` looks at. */
export const SAMPLE_BYTES = 4100;

/** Bare streams are not read, but are tried so that their error can say how to wrap them. */
const VIDEO_NAME =
  /\.(mp4|m4v|mov|qt|3gp|3g2|f4v|webm|mkv|avi|divx|wmv|asf|m2ts|mpe?g|vob|og[vm]|flv|mxf|dv|rm|rmvb|nut|ivf|y4m|h26[45]|hevc|m2v)$/i;

/** HEIC is not read, but is tried so that its error can say how to convert it. */
const IMAGE_NAME = /\.(a?png|jpe?g|jfif|gif|webp|svgz?|tiff?|avif|bmp|ico|p[bgnp]m|hei[cf])$/i;

/** Containers of video whose media type does not start with `video/`. */
const OTHER_VIDEO_TYPES = ['asf', 'mxf', 'ogx', 'rm'];

export function isNamedLikeVideo(name: string): boolean {
  return VIDEO_NAME.test(name);
}

export function isNamedLikeImage(name: string): boolean {
  return IMAGE_NAME.test(name);
}

/** The binary format that a file's first bytes show, if any. */
export async function fileTypeOf(bytes: Buffer): Promise<FileTypeResult | undefined> {
  const { fileTypeFromBuffer } = await import('file-type');
  // It can reject a file that is cut off. The decoder then says what is wrong.
  return fileTypeFromBuffer(bytes.subarray(0, SAMPLE_BYTES)).catch(() => undefined);
}

export function isVideoType({ mime, ext }: FileTypeResult): boolean {
  return mime.startsWith('video/') || OTHER_VIDEO_TYPES.includes(ext);
}
