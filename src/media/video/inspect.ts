import type { Size } from '../../graphics/geometry.js';
import { damaged } from './complaints.js';
import { type PixelFormat, type PixelTags, pixelBytesOf, pixelFormatOf } from './pixel-format.js';
import { Program, STARTING_PATIENCE, inputArguments } from './program.js';

/** What a file says of its first video stream. The size is as shown: turned upright, in square pixels. */
export interface VideoFacts extends Size, PixelFormat {
  readonly path: string;
  /** The even pace at which frames are taken from it, in frames a second. */
  readonly rate: number;
  readonly frameCount: number;
  /** The timestamp of its first frame, in the stream's own ticks. */
  readonly startTicks: number;
  /** How many seconds of the file, such as of sound alone, come before that frame. */
  readonly leadIn: number;
  /** Whether a seek finds the keyframe before a time, and does not just land near it. */
  readonly hasIndex: boolean;
  /** Of an HDR video, ffmpeg's name for its transfer curve. */
  readonly hdrCurve: string | undefined;
  /** Whether it is HDR, and the installed ffmpeg has the filter that tone mapping needs. */
  readonly canToneMap: boolean;
  /** The pixels of a frame as it is stored, and the bytes that each takes once it is decoded. */
  readonly stored: { readonly pixels: number; readonly pixelBytes: number };
}

interface Stream extends PixelTags {
  readonly width?: number;
  readonly sample_aspect_ratio?: string;
  readonly r_frame_rate?: string;
  readonly avg_frame_rate?: string;
  readonly start_pts?: number;
  readonly start_time?: string;
  readonly duration?: string;
  readonly color_transfer?: string;
  readonly tags?: PixelTags['tags'] & { readonly DURATION?: string };
  readonly side_data_list?: readonly { readonly rotation?: number }[];
}

interface Report {
  readonly library_versions?: readonly { readonly name: string; readonly major: number }[];
  readonly streams?: readonly Stream[];
  readonly format: { readonly format_name: string; readonly start_time?: string; readonly duration?: string };
}

const HIGHEST_RATE = 60;
/** A mean rate this close to the nominal one is that of a camera's jitter, and not of a variable rate. */
const RATE_TOLERANCE = 0.02;
const HDR_CURVES = ['smpte2084', 'arib-std-b67'];

/** Asks ffprobe about a file. `onStop` is given what ends that early. */
export async function inspect(path: string, onStop: (stop: () => void) => void): Promise<VideoFacts> {
  const run = (...args: string[]): Program => {
    const program = new Program('ffprobe', args);
    onStop(() => program.stop());
    return program;
  };
  const ask = (...question: string[]): Program =>
    run('-select_streams', 'V:0', ...question, ...inputArguments(path));
  const probe = ask('-show_streams', '-show_format', '-show_library_versions', '-of', 'json');
  let json = '';
  for await (const line of linesOf(probe)) json += line;
  const { streams, format, library_versions: libraries } = JSON.parse(json) as Report;
  const stream = streams?.at(0);
  if (!stream) throw new Error('the file has no video in it, only sound or data. Name another.');
  const size = shownSizeOf(stream);
  if (!(size.width > 0 && size.height > 0))
    throw new Error(damaged(probe.complaint ?? 'its pictures have no size'));

  const start = Number(stream.start_time ?? 0);
  const length =
    statedLengthOf(stream, format, start) ??
    (await lastPacketEnd(ask('-show_entries', 'packet=pts_time,duration_time', '-of', 'csv=p=0'))) - start;
  const rate = rateOf(stream);
  const hdrCurve = HDR_CURVES.find((curve) => curve === stream.color_transfer);
  const pixelFormat = await pixelFormatOf(stream, format.format_name, {
    version: libraries?.find(({ name }) => name === 'libavformat')?.major ?? 0,
    hasDecoder: (name) => lists(run('-decoders'), name),
  });
  return {
    ...size,
    ...pixelFormat,
    path,
    rate,
    frameCount: Math.max(1, Math.round(length * rate)),
    startTicks: stream.start_pts ?? 0,
    leadIn: start - Number(format.start_time ?? 0),
    hasIndex: !format.format_name.startsWith('mpeg'),
    hdrCurve,
    canToneMap: hdrCurve !== undefined && (await lists(run('-filters'), 'zscale')),
    stored: {
      pixels: (stream.width ?? 0) * (stream.height ?? 0),
      pixelBytes: pixelBytesOf(stream, pixelFormat),
    },
  };
}

async function* linesOf(program: Program): AsyncGenerator<string> {
  let rest = '';
  for (;;) {
    const piece = await program.read(STARTING_PATIENCE);
    if (!piece) return;
    const lines = (rest + piece.toString('latin1')).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}

async function lists(listing: Program, name: string): Promise<boolean> {
  let isListed = false;
  for await (const line of linesOf(listing)) isListed ||= line.trim().split(/\s+/)[1] === name;
  return isListed;
}

/** Of `16:9` or `30000/1001`; `undefined` where ffprobe does not know. */
function ratioOf(text = ''): number | undefined {
  const [above, below] = text.split(/[:/]/).map(Number);
  return above > 0 && below > 0 ? above / below : undefined;
}

function shownSizeOf({ width = 0, height = 0, sample_aspect_ratio, side_data_list }: Stream): Size {
  const wide = width * (ratioOf(sample_aspect_ratio) ?? 1);
  const isOnItsSide = side_data_list?.some(({ rotation = 0 }) => Math.abs(rotation % 180) === 90);
  return isOnItsSide ? { width: height, height: wide } : { width: wide, height };
}

/** An even video keeps its own rate. A variable one is sampled at the highest, so that no burst is lost. */
function rateOf(stream: Stream): number {
  const nominal = ratioOf(stream.r_frame_rate) ?? HIGHEST_RATE;
  const mean = ratioOf(stream.avg_frame_rate) ?? nominal;
  return Math.abs(mean / nominal - 1) < RATE_TOLERANCE ? Math.min(nominal, HIGHEST_RATE) : HIGHEST_RATE;
}

/** In seconds. Matroska has the time at which a stream ends, as a tag such as `00:01:05.040`. */
function statedLengthOf(
  { duration, tags }: Stream,
  format: Report['format'],
  start: number,
): number | undefined {
  const end = tags?.DURATION?.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0);
  return [Number(duration), Number(end) - start, Number(format.duration) - start].find(
    (length) => length > 0,
  );
}

/** A browser's recording states no length, so its packets are walked, which decodes nothing. */
async function lastPacketEnd(listing: Program): Promise<number> {
  let end = 0;
  for await (const line of linesOf(listing)) {
    const [time, length] = line.split(',').map(Number);
    end = Math.max(end, (time || 0) + (length || 0));
  }
  return end;
}
