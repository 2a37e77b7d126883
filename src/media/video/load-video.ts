import type { FileSource } from '../../base/files.js';
import { openClip } from './open-clip.js';
import type { VideoClip, VideoSettings, VideoTarget } from './video-clip.js';

/** Opens a video file as a clip that an effect can return or draw. It streams until the stage is put away. */
export async function loadVideo(
  source: FileSource,
  stage: VideoTarget,
  options: Partial<VideoSettings> = {},
): Promise<VideoClip> {
  const { fit, crop, enhance = true, plays = 1, from = 0 } = options;
  return openClip(source, stage, { fit, crop, enhance, plays, from });
}
