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
/** The white of paper in HDR, in nits, by ITU-R BT.2408. */
const HDR_WHITE = 203;
const HDR_OVERSAMPLING = 8;
/** Without an index, a seek aims this many seconds early, to pass a keyframe on the way. */
const RUN_UP = 10;
/** With one, it aims this many frames early: those stored after a keyframe may show before it. */
const REORDERED_FRAMES = 8;

/** In seconds from the first frame. */
function seekTimeOf({ rate, hasIndex }: VideoFacts, first: number): number {
  return first / rate - (hasIndex ? REORDERED_FRAMES / rate : RUN_UP);
}

/** The arguments that make ffmpeg write every `step`th frame from `first` on, framed and in linear light. */
export function ffmpegArguments(facts: VideoFacts, framing: Framing, first: number, step = 1): string[] {
  const seekTime = seekTimeOf(facts, first);
  const rate = facts.rate / step;
  const timing = [
    `setpts=PTS-(${facts.startTicks})`,
    `fps=${facts.rate}:start_time=${(first / facts.rate).toFixed(6)}`,
    ...(step > 1 ? [`framestep=${step}`] : []),
    'setpts=PTS-STARTPTS',
  ];
  return [
    // The `fps` filter picks frames by the file's own times, so a seek gives the same ones as playing through.
    // For that it needs those before the time sought too: at a variable rate, one of them may still be showing.
    ...['-copyts', ...(seekTime > 0 ? ['-ss', (facts.leadIn + seekTime).toFixed(6)] : [])],
    ...decoding(facts, [...timing, ...filtersFor(facts, framing)]),
    // In ffmpeg 7.1 `setpts` clears the frame rate, and the output would be resampled to 25 fps.
    ...['-r', String(rate)],
    ...['-frames:v', String(Math.ceil((facts.frameCount - first) / step)), 'pipe:1'],
  ];
}

/** The same for just the keyframe before a frame, which needs no other decoded. */
export function keyframeArguments(facts: VideoFacts, framing: Framing, frame: number): string[] {
  return [
    ...['-skip_frame', 'nokey', '-ss', (facts.leadIn + frame / facts.rate).toFixed(6)],
    ...decoding(facts, ['setpts=PTS-STARTPTS', ...filtersFor(facts, framing)]),
    ...['-frames:v', '1', 'pipe:1'],
  ];
}

function decoding(facts: VideoFacts, filters: readonly string[]): string[] {
  return [
    ...['-nostdin', '-threads', '1', '-filter_threads', '1', '-noaccurate_seek'],
    // A change of size in mid-stream would otherwise start the filters, and their count of frames, afresh.
    ...['-reinit_filter', '0'],
    ...facts.decoderOptions,
    ...inputArguments(facts.path),
    ...['-map', '0:V:0', '-vf', filters.join(','), '-f', 'rawvideo', '-pix_fmt', planesOf(facts)],
  ];
}

function planesOf({ hasAlpha }: VideoFacts): string {
  return hasAlpha ? 'gbrap16le' : 'gbrp16le';
}

function filtersFor(facts: VideoFacts, framing: Framing): string[] {
  const { width, height, crop } = framing;
  const channels = facts.hasAlpha ? ['r', 'g', 'b', 'a'] : ['r', 'g', 'b'];
  // As shares, since the crop is in square pixels and ffmpeg's need not be.
  const [left, top, across, down] = crop.map((length, at) => length / (at % 2 ? facts.height : facts.width));
  return [
    ...(facts.hdrCurve && facts.canToneMap
      ? toneMapping(facts, facts.hdrCurve, Math.max(width / across, height / down))
      : [facts.matrix ? `scale=in_color_matrix=${facts.matrix}` : 'scale']),
    `format=${planesOf(facts)}`,
    `crop='max(1,round(iw*${across}))':'max(1,round(ih*${down}))':round(iw*${left}):round(ih*${top})`,
    ...(facts.hasAlpha ? PREMULTIPLY : []),
    `lutrgb=${channels.map((channel) => `${channel}='${SRGB_TO_LINEAR}'`).join(':')}`,
    `scale=${width}:${height}:flags=${framing.isNearest ? 'neighbor' : 'area'}+accurate_rnd`,
  ];
}

/** From HDR to sRGB. That is slow, so the frame is first shrunk to a few times `side`, the LEDs along its longer side. */
function toneMapping({ hasAlpha }: VideoFacts, curve: string, side: number): string[] {
  const most = 2 * Math.ceil((HDR_OVERSAMPLING * side) / 2);
  return [
    `scale='min(iw,${most})':'min(ih,${most})':flags=area`,
    `format=${hasAlpha ? 'yuva444p16le' : 'yuv444p16le'}`,
    `zscale=tin=${curve}:pin=bt2020:min=bt2020nc:t=linear:npl=${HDR_WHITE}`,
    `format=${hasAlpha ? 'gbrapf32le' : 'gbrpf32le'}`,
    'zscale=p=bt709',
    'tonemap=mobius:desat=0',
    'zscale=t=iec61966-2-1',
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
  return (frame) => {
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
