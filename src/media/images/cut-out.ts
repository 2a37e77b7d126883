import type { Budgeted } from '../../base/budget.js';
import { count } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import { bytesOfPictures } from '../memory-limits.js';
import { SharedLoads } from '../shared-loads.js';
import { inPieces } from '../steps.js';
import { idOf } from './picture-ids.js';
import { type Cutout, passesFor, restyled } from './restyle.js';
import { type PictureStyle, isPlain, pictureStyleOf } from './style.js';

const shared = new SharedLoads<readonly Framebuffer[]>(([first]) => first);

/**
 * Cuts out pictures and restyles them, in pieces and within the stage's budget. All who ask the same get the same
 * pictures, so neither those nor the ones given may be painted on.
 */
export async function cutOut(
  cutouts: readonly Cutout[],
  stage: Size & Budgeted & { readonly color?: boolean },
  given: PictureStyle = {},
): Promise<readonly Framebuffer[]> {
  const style = pictureStyleOf(given);
  const areas = cutouts.flatMap(({ area }) => (area ? [area[2] * area[3]] : []));
  if (cutouts.length === 0 || (isPlain(style) && areas.length === 0))
    return cutouts.map(({ picture }) => picture);
  const sizes = cutouts.map(({ picture, area }) => (area ? { width: area[2], height: area[3] } : picture));
  const passes = passesFor(sizes, stage, style);
  const asked = cutouts.map(({ picture, area }, at) => [
    picture === cutouts[at - 1]?.picture || idOf(picture),
    area,
  ]);
  return shared.get({
    key: JSON.stringify([asked, style, style.fit && [stage.width, stage.height, stage.color]]),
    what: `A picture of ${count(cutouts.length, 'frame')}`,
    stage,
    load(willKeep) {
      willKeep(bytesOfPictures(cutouts.length, passes.mostPixels));
      return inPieces(restyled(cutouts, passes));
    },
  });
}
