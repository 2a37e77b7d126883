import { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import type { Framing } from '../images/fit.js';
import type { VideoFacts } from './inspect.js';
import { inputArguments } from './program.js';

const SRGB_TO_LINEAR =
  'maxval*if(lte(val/maxval,0.04045),val/maxval/12.92,pow((val/maxval+0.055)/1.055,2.4))';
/** White, to ffmpeg's `lutrgb` filter at 16 bits. */
const FULL_LIGHT = 255 << 8;
/**
 * As for images, alpha applies to sRGB levels. Opaque comes as 255 << 8, and is first stretched to the full
 * 16 bits, so that it dims nothing.
 */
const PREMULTIPLY = ['colorchannelmixer=aa=1.004', 'premultiply=inplace=1'];
const PLANE_BYTES = 2;
/** Without an index, a seek aims this many seconds early, to pass a keyframe on the way. */
const RUN_UP = 10;
/** With one, it aims this many frames early: those stored after a keyframe may show before it. */
const REORDERED_FRAMES = 8;

/** In seconds from the first frame. */
function seekTimeOf({ rate, hasIndex }: VideoFacts, first: number): number {
  return first / rate - (hasIndex ? REORDERED_FRAMES / rate : RUN_UP);
}

/** Whether ffmpeg gets to a frame by a seek, and not by reading the file from its start. */
export function seeksTo(facts: VideoFacts, first: number): boolean {
  return seekTimeOf(facts, first) > 0;
}

/** The arguments that make ffmpeg write a video's frames from `first` on, framed and in linear light. */
export function ffmpegArguments(facts: VideoFacts, framing: Framing, first: number): string[] {
  const seekTime = facts.leadIn + seekTimeOf(facts, first);
  return [
    ...['-nostdin', '-threads', '1', '-filter_threads', '1'],
    // The `fps` filter picks frames by the file's own times, so a seek gives the same ones as playing through.
    // For that it needs those before the time sought too: at a variable rate, one of them may still be showing.
    ...['-copyts', '-noaccurate_seek', ...(seeksTo(facts, first) ? ['-ss', seekTime.toFixed(6)] : [])],
    // A change of size in mid-stream would otherwise start the filters, and their count of frames, afresh.
    ...['-reinit_filter', '0'],
    ...facts.decoderOptions,
    ...inputArguments(facts.path),
    ...['-map', '0:V:0', '-vf', filtersFor(facts, framing, first).join(',')],
    // In ffmpeg 7.1 `setpts` clears the frame rate, and the output would be resampled to 25 fps.
    ...['-r', String(facts.rate)],
    ...['-frames:v', String(facts.frameCount - first)],
    ...['-f', 'rawvideo', '-pix_fmt', planesOf(facts), 'pipe:1'],
  ];
}

function planesOf({ hasAlpha }: VideoFacts): string {
  return hasAlpha ? 'gbrap16le' : 'gbrp16le';
}

function filtersFor(facts: VideoFacts, framing: Framing, first: number): string[] {
  const { width, height, crop } = framing;
  const channels = facts.hasAlpha ? ['r', 'g', 'b', 'a'] : ['r', 'g', 'b'];
  // As shares, since the crop is in square pixels and ffmpeg's need not be.
  const [left, top, across, down] = crop.map((length, at) => length / (at % 2 ? facts.height : facts.width));
  return [
    `setpts=PTS-(${facts.startTicks})`,
    `fps=${facts.rate}:start_time=${(first / facts.rate).toFixed(6)}`,
    'setpts=PTS-STARTPTS',
    facts.matrix ? `scale=in_color_matrix=${facts.matrix}` : 'scale',
    `format=${planesOf(facts)}`,
    `crop='max(1,round(iw*${across}))':'max(1,round(ih*${down}))':round(iw*${left}):round(ih*${top})`,
    ...(facts.hasAlpha ? PREMULTIPLY : []),
    `lutrgb=${channels.map((channel) => `${channel}='${SRGB_TO_LINEAR}'`).join(':')}`,
    `scale=${width}:${height}:flags=${framing.isNearest ? 'neighbor' : 'area'}+accurate_rnd`,
  ];
}

export function frameBytesOf({ hasAlpha }: VideoFacts, { width, height }: Size): number {
  return (hasAlpha ? 4 : 3) * width * height * PLANE_BYTES;
}

/** Gives a function that turns a frame as ffmpeg writes it, in planes of green, blue, red and perhaps alpha, into a picture. */
export function unpacker({ hasAlpha }: VideoFacts, { width, height }: Size): (frame: Buffer) => Framebuffer {
  const picture = new Framebuffer(width, height);
  const { data } = picture;
  const pixels = width * height;
  let unpacked: Buffer | undefined;
  return (frame) => {
    if (frame === unpacked) return picture;
    unpacked = frame;
    const lightAt = (sample: number): number =>
      Math.min(1, frame.readUInt16LE(sample * PLANE_BYTES) / FULL_LIGHT);
    for (let pixel = 0; pixel < pixels; pixel++) {
      data[pixel * 4] = lightAt(2 * pixels + pixel);
      data[pixel * 4 + 1] = lightAt(pixel);
      data[pixel * 4 + 2] = lightAt(pixels + pixel);
      data[pixel * 4 + 3] = hasAlpha ? lightAt(3 * pixels + pixel) : 1;
    }
    return picture;
  };
}
