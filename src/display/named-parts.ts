import { InputError } from '../base/errors.js';
import { quote } from '../base/words.js';
import type { Rect } from '../graphics/geometry.js';
import { type Part, rectangularPart } from '../graphics/part.js';
import { regionName } from '../options/compounds.js';
import type { Panel } from './panel/panel.js';
import { type Member, partOf, refuseMixedPart } from './panel/parts.js';
import type { TileLayout } from './tile-layout.js';

/** The parts that a layer's `region` can name: lights or LEDs of a map that share a name, and the display's `regions`. */
export function namedParts(
  tiles: readonly TileLayout[],
  panel: Panel | undefined,
  regions: ReadonlyMap<string, Rect> = new Map(),
): Map<string, Part> {
  const groups = new Map<string, Map<string, Member>>();
  const add = (name: string | undefined, member: Member): void => {
    if (name === undefined) return;
    const group = groups.get(name) ?? new Map<string, Member>();
    // The LEDs of a colour pixel are one member.
    if (!group.has(String(member.pixels[0]))) group.set(String(member.pixels[0]), member);
    groups.set(name, group);
  };
  for (const member of panel?.members ?? []) add(member.light?.entry.name, member);
  for (const led of tiles.flatMap(({ wiring }) => wiring))
    if (led) add(led.name, { pixels: [[led.x, led.y]] });

  const parts = new Map<string, Part>();
  for (const [name, group] of groups) {
    const members = [...group.values()];
    refuseMixedPart(name, members);
    parts.set(name, partOf(members));
  }
  for (const [name, rect] of regions) {
    if (parts.has(name)) throw new InputError(`${quote(name)} names both an LED and a region. Rename one.`);
    parts.set(regionName.check(name, 'The name of a region'), rectangularPart(rect));
  }
  return parts;
}
