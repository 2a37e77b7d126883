import { InputError, at } from '../base/errors.js';
import { nameOf } from '../base/files.js';
import { foldName, nearestName } from '../base/words.js';
import { modelOf } from '../chips/catalogue.js';
import { boardOption } from '../display/boards/catalogue.js';
import { senseHatFields } from '../display/boards/sense-hat-tile.js';
import { SENSE_HAT } from '../display/boards/sense-hat.js';
import { setSource } from '../display/command-flags.js';
import { layOut } from '../display/layout.js';
import {
  type TileOptions,
  type WallOptions,
  boardTileFields,
  chipName,
  displayFields,
  hostTileFields,
  tileFields,
} from '../display/options.js';
import type { LightEntry } from '../display/panel/light-options.js';
import { findIcon } from '../media/icons/icons.js';
import { list } from '../options/compounds.js';
import { entriesOf, findEntry, readFields } from '../options/fields.js';
import { optionOf } from '../options/option.js';
import { type Written, originOf } from '../options/written.js';
import { contentOf } from './file-header.js';
import { readDocument } from './read-document.js';

const KINDS = ['chip', 'board', 'send'];

const tile = optionOf<TileOptions>({
  expects: 'a tile',
  check: (input) => input as TileOptions,
  read: (written) => readTile(migrateTile(written)),
});

/** Version 1 files may call the Scroll pHAT HD "hat", which also fits the Sense HAT. */
function migrateTile(written: Written): Written {
  const entries = entriesOf(written, 'A tile');
  const board = findEntry(entries, 'board');
  if (board?.value.kind !== 'text' || foldName(board.value.text) !== 'hat') return written;
  const value = { ...board.value, text: 'pimoroni-scroll-phat-hd' };
  return { ...written, kind: 'map', entries: entries.with(entries.indexOf(board), { ...board, value }) };
}

function readTile(written: Written): unknown {
  const entries = entriesOf(written, 'A tile');
  if (findEntry(entries, 'send')) return readFields(hostTileFields, written, 'A tile that is sent');
  const chip = findEntry(entries, 'chip');
  const board = findEntry(entries, 'board');
  if (board) {
    if (chip) throw new InputError('A board says what its chip is. Remove "chip".', { where: chip.where });
    const { name, chip: itsChip } = boardOption.check(boardOption.read(board.value, 'board'), 'board');
    if (itsChip === SENSE_HAT.chip) return readFields(senseHatFields, written, name);
    return readFields({ ...boardTileFields, ...modelOf(itsChip).options }, written, name);
  }
  if (!chip) {
    const near = entries.find(({ key }) => nearestName(key, KINDS));
    const fix = near
      ? `Did you mean "${nearestName(near.key, KINDS)}" for "${near.key}"?`
      : 'Add one, such as "chip: tm2673", or a board.';
    throw new InputError(`The tile names no chip. ${fix}`, { where: near?.where });
  }
  const name = chipName.check(chipName.read(chip.value, 'chip'), 'chip');
  return readFields({ ...tileFields, ...modelOf(name).options }, written, name);
}

/** A display knows nothing of icons, so in code a wrong name shows only when a picture is made. */
function checkIcon(entry: LightEntry): void {
  const { icon } = entry;
  if (icon && 'name' in icon) at(originOf(entry), () => findIcon(icon.name));
}

function givesBus({ bus, grid }: TileOptions): boolean {
  return bus !== undefined || (grid !== undefined && 'buses' in grid && grid.buses !== undefined);
}

/** Reads and checks a YAML or JSON display file, giving options for `openDisplay`. It opens no bus. */
export async function loadDisplayFile(file: string | URL): Promise<WallOptions> {
  const content = contentOf(await readDocument(file), 'display', 'tiles');
  return at(content.where, () => {
    if (findEntry(content.entries, 'layers'))
      throw new InputError('this is a scene file. Pass it without --display.');
    const stray = KINDS.find((kind) => findEntry(content.entries, kind));
    if (stray) throw new InputError(`"${stray}" belongs to a tile. Put it in a list under "tiles:".`);
    const options = readFields({ tiles: list(tile), ...displayFields }, content, 'A display');
    if (!('tiles' in options)) throw new InputError('The display has no tiles. List them under "tiles:".');
    for (const { light } of layOut(options).panel?.lenses ?? []) if (light) checkIcon(light.entry);
    for (const each of options.tiles) setSource(each, { file: nameOf(file), givesBus: givesBus(each) });
    return options;
  });
}
