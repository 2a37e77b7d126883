import type { Levels } from '../display/shading/levels.js';
import type { LoadedScene } from './load-scene.js';

/** A scene without an end that has shown nothing this many ms after its first pass is taken to be dark throughout. */
const PATIENCE = 10_000;

/** Watches a scene until its first light, to tell once if that never comes. */
export class DarknessWatch {
  private scene: LoadedScene | undefined;
  private isSettled = false;
  private hadPicture = false;

  /** Looks at a frame, which `isFinal` if no other picture will follow. Gives the warning, when it is due. */
  check(scene: LoadedScene, time: number, levels: Levels, isFinal: () => boolean): string | undefined {
    if (scene !== this.scene) [this.scene, this.isSettled, this.hadPicture] = [scene, false, false];
    if (this.isSettled) return undefined;
    const floor = levels.shading.minDuty > 0 || levels.shading.dither ? 0.01 : 0.5;
    this.isSettled =
      scene.mayStayDark() ||
      scene.breaths.length > 0 ||
      levels.tiles.some((tile) => tile.some((level) => level >= floor));
    if (this.isSettled) return undefined;
    this.hadPicture ||= levels.picture.data.some((light, index) => index % 4 < 3 && light > 0);
    const { duration, onePass } = scene.content;
    const isOverdue = duration === Infinity ? time >= onePass + PATIENCE : time >= duration;
    if (!isOverdue && !isFinal()) return undefined;
    this.isSettled = true;
    return this.hadPicture
      ? 'The scene is dark throughout: its light is too faint, or falls where there is no LED. Raise the brightness, or use brighter colours.'
      : 'The scene is dark throughout: all that it draws is black, transparent or outside the display. Check its colours and positions.';
  }
}
