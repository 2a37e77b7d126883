import { transferListener } from '../bus/trace.js';
import { describeUsualLimit } from '../display/boards/supply.js';
import type { BadLed } from '../display/display-chip.js';
import type { Display } from '../display/display.js';
import { type Layout, layOut } from '../display/layout.js';
import type { DisplayOptions } from '../display/options.js';
import { isChip } from '../display/tile-layout.js';
import { Wall } from '../display/wall.js';
import { regionOf } from '../display/wiring.js';
import type { Rect } from '../graphics/geometry.js';
import { type Inputs, checkFields } from '../options/fields.js';
import { code, isFunction } from '../options/scalars.js';
import { type Check, examineClocks, examineLeds, examineOutputs, examineWiring, orFault } from './examine.js';

/** What `doctor` found. */
export interface Diagnosis {
  /** Whether no check is a fault. */
  readonly ok: boolean;
  readonly checks: readonly Check[];
  readonly badLeds: readonly BadLed[];
  /** The display as you face it, a line a row: `.` for an LED, `O` for an open one and `S` for a shorted one. */
  readonly map: readonly string[];
  /** Where each tile is. */
  readonly regions: readonly Rect[];
}

const doctorFields = {
  onTransfer: transferListener,
  afterwards: code<(diagnosis: Diagnosis, display: Display | undefined) => unknown>('a function', isFunction)
    .optional()
    .about('Gets the result, and the tiles that answered as an open display, such as for a test picture.'),
};

/** What to do besides the checks. */
export type DoctorOptions = Inputs<typeof doctorFields>;

/** Checks the buses, the chips and their LEDs, and leaves them dark. A fault is a finding, and is not thrown. */
export async function doctor(display: DisplayOptions = {}, options: DoctorOptions = {}): Promise<Diagnosis> {
  const { onTransfer, afterwards } = checkFields(doctorFields, options, 'doctor');
  const layout = layOut(display);
  const checks: Check[] = [];
  const answering = await examineWiring(layout.tiles.filter(isChip), layout.settings, checks);
  const wall = new Wall({
    ...layout,
    tiles: layout.tiles.filter((tile) => !isChip(tile) || answering.includes(tile)),
  });
  wall.trace(onTransfer);
  // The checks already include the display's warnings. Subscribing keeps them from being printed as well.
  wall.warnings.messages$.subscribe();
  if (wall.sender.shading.powerLimit && layout.settings.powerLimit === undefined) {
    const message = describeUsualLimit(wall.layout);
    checks.push({ subject: 'supply', status: 'note', message });
    wall.warnings.add('supply', message);
  }
  try {
    const isOpen = await orFault(checks, 'display', () => wall.start().then(() => wall.tiles.length > 0));
    if (isOpen) await examineClocks(wall, checks);
    const badLeds = isOpen ? await examineLeds(wall, checks) : [];
    if (isOpen) checks.push(...(await examineOutputs(layout)));
    const diagnosis = {
      ok: checks.every(({ status }) => status !== 'fault'),
      checks,
      badLeds,
      map: mapOf(layout, badLeds),
      regions: layout.tiles.map(({ wiring }) => regionOf(wiring)),
    };
    await afterwards?.(diagnosis, isOpen ? wall : undefined);
    return diagnosis;
  } finally {
    await wall.close();
  }
}

function mapOf({ width, height, tiles }: Layout, badLeds: readonly BadLed[]): string[] {
  const marks = Array.from({ length: height }, () => new Array<string>(width).fill(' '));
  for (const led of tiles.flatMap(({ wiring }) => wiring)) if (led) marks[led.y][led.x] = '.';
  for (const { x, y, fault } of badLeds) marks[y][x] = fault === 'open' ? 'O' : 'S';
  return marks.map((row) => row.join(''));
}
