/** Bare streams are not read, but are tried so that their error can say how to wrap them. */
const VIDEO_NAME =
  /\.(mp4|m4v|mov|qt|3gp|3g2|f4v|webm|mkv|avi|divx|wmv|asf|m2ts|mpe?g|vob|og[vm]|flv|mxf|dv|rm|rmvb|nut|ivf|y4m|h26[45]|hevc|m2v)$/i;

/** How each format starts, read as Latin-1. */
const SIGNATURES = {
  matroska: /^.E\xdf\xa3/s,
  mp4: /^....ftyp(iso|mp4|qt|M4V|3g|f4v|avc1|XAVC|MSNV|dash)/s,
  avi: /^RIFF....AVI /s,
  asf: /^0&\xb2u\x8ef\xcf/,
  flv: /^FLV[^ -~]/,
  // Its endings `.ts` and `.mts` are also TypeScript's.
  mpegTransport: /^(....)?G@[^ -~\s]/s,
  mpegProgram: /^\0\0[^\0 -~]\xba/,
  ogg: /^OggS\0/,
  mxf: /^[^ -~]{2}\+4[^ -~]{4}\r/,
  realMedia: /^\.RMF/,
  nut: /^nut\/multimedia/,
  ivf: /^DKIF/,
  y4m: /^YUV4MPEG2/,
};

export function isNamedLikeVideo(name: string): boolean {
  return VIDEO_NAME.test(name);
}

export function startsLikeVideo(head: string): boolean {
  return Object.values(SIGNATURES).some((signature) => signature.test(head));
}
