import { InputError } from '../base/errors.js';
import { CHANNEL_NAMES, MONO } from '../display/channels.js';
import { layOut } from '../display/layout.js';
import type { DisplayOptions } from '../display/options.js';
import { LedNames } from '../display/panel/led-names.js';
import { type ChipLayout, describeChip, isChip } from '../display/tile-layout.js';
import { Wall } from '../display/wall.js';
import { WHITE } from '../graphics/color.js';
import { Framebuffer } from '../graphics/framebuffer.js';

/** One LED of a walk. */
export interface WalkStep {
  /** Such as `tm2666 at 0x3c on bus 1`. */
  readonly chip: string;
  readonly led: number;
  readonly pins: string;
  /** What the display's options make of it: its name or its pixel, and its colour. `undefined` if they leave it out. */
  readonly use: string | undefined;
  /** How many LEDs a scan line of its chip has. */
  readonly columns: number;
}

/** A display on which each LED of each chip can be lit alone, also those that its options leave out. */
export class LedWalk {
  readonly steps: readonly WalkStep[];
  readonly wall: Wall;

  /** It opens nothing until `wall.start`. */
  constructor(display: DisplayOptions) {
    const layout = layOut(display);
    const chips = layout.tiles.filter(isChip);
    if (chips.length === 0)
      throw new InputError('A walk lights the LEDs of chips, and this display has none.');
    this.steps = chips.flatMap(stepsOf);
    let x = 0;
    const tiles = chips.map((chip) => ({
      ...chip,
      wiring: chip.wiring.map(() => ({ x: x++, y: 0, channel: MONO })),
    }));
    const surface = { width: this.steps.length, height: 1, ring: false, digits: undefined };
    this.wall = new Wall({ ...layout, ...surface, color: false, tiles, panel: undefined, parts: new Map() });
  }

  light(step: number): Promise<void> {
    const frame = new Framebuffer(this.steps.length, 1);
    frame.paint(step, 0, WHITE);
    return this.wall.show(frame);
  }
}

function stepsOf(chip: ChipLayout): WalkStep[] {
  const names = new LedNames(chip.name, chip.grid);
  const labels = new Map(chip.lights?.flatMap(({ leds, label }) => leds.map(({ led }) => [led, label])));
  return chip.wiring.map((wired, led) => {
    const what = wired && (labels.get(led) ?? wired.name ?? `pixel ${wired.x}, ${wired.y}`);
    const use = wired && [what, CHANNEL_NAMES.at(wired.channel)].filter(Boolean).join(', ');
    return { chip: describeChip(chip), led, pins: names.pinsOf(led), use, columns: chip.grid.columns };
  });
}
