import type { DisplayOptions } from '../display/options.js';
import { checkFields } from '../options/fields.js';
import type { Effect } from '../timeline/effect/effect.js';
import { compile } from './compile.js';
import { type ExportOptions, type Firmware, exportFields } from './export-options.js';

/** Compiles a scene into the writes that play it on one bus, as a C header for a microcontroller. */
export async function exportFirmware(
  scene: Effect,
  display: DisplayOptions = {},
  options: ExportOptions = {},
): Promise<Firmware> {
  const checked = checkFields(exportFields, options, 'export');
  return compile(scene, display, checked);
}
