import { asWall } from '../display/as-wall.js';
import { layOut } from '../display/layout.js';
import { measureBuses } from '../display/measure-bus.js';
import type { DisplayOptions } from '../display/options.js';
import { isChip } from '../display/tile-layout.js';
import { Wall } from '../display/wall.js';
import { type Inputs, checkFields } from '../options/fields.js';
import { runFields } from '../player/player.js';
import { tryLoading } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect/effect.js';
import { assess } from './assess.js';
import type { Tuning } from './tuning.js';

/** How to play a scene while tuning. `onTransfer` is called for the transfers that measure the buses. */
export type TuneOptions = Inputs<typeof runFields>;

/** Measures the real buses of a display with writes that light nothing, then plays a scene in virtual time. */
export async function tune(
  scene: Effect,
  display: DisplayOptions = {},
  options: TuneOptions = {},
): Promise<Tuning> {
  const { onTransfer, onProgress, ...playOptions } = checkFields(runFields, options, 'tune');
  const layout = layOut(display);
  // Only buses are measured, and other outputs are left alone.
  const wall = new Wall({
    ...layout,
    tiles: layout.tiles.map((tile) => (isChip(tile) ? tile : { ...tile, emulated: true })),
  });
  await tryLoading(scene, display, { onProgress, values: playOptions.values });
  wall.trace(onTransfer);
  const buses = await wall
    .start()
    .then(() => measureBuses(wall))
    .finally(() => wall.close());
  return assess(scene, { display: asWall(display), layout, buses }, playOptions);
}
