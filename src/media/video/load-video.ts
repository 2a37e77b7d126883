import type { FileSource } from '../../base/files.js';
import type { Clip, Stage } from '../../timeline/effect.js';
import type { Fit } from '../images/fit.js';

/** Opens a video file as a clip that an effect can return or draw. It streams until the stage is put away. */
export async function loadVideo(
  source: FileSource,
  stage: Stage,
  options: { readonly fit?: Fit; readonly plays?: number; readonly from?: number } = {},
): Promise<Clip> {
  const { fit = 'contain', plays = 1, from = 0 } = options;
  const { openClip } = await import('./open-clip.js');
  return openClip(source, stage, { fit, plays, from });
}
