/** From this many rows up, browsers take a video with no colour tags for BT.709, and below it for BT.601. */
const HD_ROWS = 720;
const UNTAGGED = ['unknown', 'reserved'];
/** The libavformat of ffmpeg 7.0, the first to filter an input's bitstream. */
const FILTERS_INPUT = 61;
const WITH_ALPHA = /^(yuva|gbrap|ya\d|argb|abgr|rgba|bgra|ayuv|vuya)/;
/** WebM keeps alpha beside the picture, where only these decoders look for it. */
const ALPHA_DECODERS: Partial<Record<string, string>> = { vp8: 'libvpx', vp9: 'libvpx-vp9' };

/** What ffprobe says of a stream's pixels. */
export interface PixelTags {
  readonly codec_name?: string;
  readonly pix_fmt?: string;
  readonly height?: number;
  readonly color_space?: string;
  readonly tags?: { readonly alpha_mode?: string; readonly ALPHA_MODE?: string };
}

/** What ffmpeg has to be told, to get a video's colours and transparency right. */
export interface PixelFormat {
  /** The YUV matrix, where ffmpeg's own choice would be wrong. */
  readonly matrix: 'bt709' | undefined;
  readonly hasAlpha: boolean;
  /** Whether it has alpha that the installed ffmpeg cannot decode. */
  readonly losesAlpha: boolean;
  /** Options that go before the input. */
  readonly decoderOptions: readonly string[];
}

/** What the installed ffmpeg can do. */
export interface Build {
  /** The major version of its libavformat. */
  readonly version: number;
  hasDecoder(name: string): Promise<boolean>;
}

export async function pixelFormatOf(
  stream: PixelTags,
  container: string,
  build: Build,
): Promise<PixelFormat> {
  const { codec_name: codec = '', pix_fmt: layout = '', color_space: space = 'unknown', height = 0 } = stream;
  const isUntaggedHd = /^(yuv|nv|yuyv|uyvy)/.test(layout) && UNTAGGED.includes(space) && height >= HD_ROWS;
  // ffmpeg 7.1 refuses a reserved matrix before any filter could set another, so the tag is cleared in the bitstream.
  const needsUntagging =
    space === 'reserved' && ['h264', 'hevc'].includes(codec) && build.version >= FILTERS_INPUT;
  // Raw 32-bit pixels in an AVI have a spare byte, often zero, which ffmpeg calls alpha.
  const hasAlphaPlane = WITH_ALPHA.test(layout) && !(container === 'avi' && codec === 'rawvideo');
  const alphaMode = stream.tags?.alpha_mode ?? stream.tags?.ALPHA_MODE;
  const alphaDecoder = alphaMode === '1' ? ALPHA_DECODERS[codec] : undefined;
  const usesAlphaDecoder = alphaDecoder !== undefined && (await build.hasDecoder(alphaDecoder));
  return {
    matrix: isUntaggedHd ? 'bt709' : undefined,
    hasAlpha: hasAlphaPlane || usesAlphaDecoder,
    losesAlpha: alphaDecoder !== undefined && !usesAlphaDecoder,
    decoderOptions: [
      ...(needsUntagging ? ['-bsf:v', `${codec}_metadata=matrix_coefficients=2`] : []),
      ...(usesAlphaDecoder ? ['-c:v', alphaDecoder] : []),
    ],
  };
}

/** Judged by ffmpeg's name for the layout, such as `yuv420p10le`. An unknown one counts as three full planes. */
export function pixelBytesOf({ pix_fmt: layout = '' }: PixelTags, { hasAlpha }: PixelFormat): number {
  const samples = /420|^nv(12|21)/.test(layout) ? 1.5 : layout.includes('422') ? 2 : 3;
  return (samples + Number(hasAlpha)) * (/[lb]e$/.test(layout) ? 2 : 1);
}
