import { type Effect, loadDisplayFile } from 'ledloom';
import { playing } from './virtual-display.js';

export const example = (name: string) => loadDisplayFile(`examples/panels/${name}.display.yaml`);

/** Plays on a panel, and tells of the first chip's LEDs by their numbers. */
export async function onPanel(scene: Effect, display: object, options = {}) {
  const run = await playing(scene, { gamma: 1, ...display }, { stayOpen: true, ...options });
  const dutiesAt = (time: number, chip = 0) => {
    run.runTo(time);
    return [...run.display.chips[chip].emulator!.duties()];
  };
  const litAt = (time = 1, chip = 0) => dutiesAt(time, chip).flatMap((duty, led) => (duty > 0 ? led : []));
  return { ...run, dutiesAt, litAt };
}

export const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
