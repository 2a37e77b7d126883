import { firstLineOf } from '../../base/errors.js';

// ffmpeg and ffprobe tell why they failed only in words, on stderr. This is the one place that reads them.

/** The first error that was printed, without the name and address of the part that did. */
export function complaintIn(stderr: string): string | undefined {
  return firstLineOf(stderr).replace(/^(\[.*?\] *)+|^file:.*: |[.!]$/g, '') || undefined;
}

/** The cause of a failed run and its fix, to be put after the file's name. */
export function explainComplaint(complaint: string): string {
  if (/not on whitelist|^Invalid data found/.test(complaint)) {
    return (
      'this is not a video that ledloom reads. Use MP4, MOV, WebM, MKV, AVI, WMV, MPEG, Ogg or FLV. ' +
      'A bare stream such as clip.h264 needs "ffmpeg -r 30 -i clip.h264 -c copy clip.mp4", with its own rate.'
    );
  }
  if (/^Decoder .*not found|no decoder found/i.test(complaint))
    return `this ffmpeg cannot decode the video (${complaint}). Convert it to H.264.`;
  if (/^Invalid color (space|range)|^Impossible to convert between|^Unsupported input/.test(complaint))
    return 'this ffmpeg cannot convert the colour space that the video is tagged with. Export it as BT.709.';
  return damaged(complaint);
}

export function damaged(complaint: string): string {
  return `the video is damaged or cut off (${complaint}). Save or download it again.`;
}
