import { InputError, at } from '../base/errors.js';
import { suggest } from '../base/words.js';
import { modelOf } from '../chips/catalogue.js';
import { layOut } from '../display/layout.js';
import {
  type DisplayOptions,
  type TileOptions,
  chipName,
  displayFields,
  tileFields,
} from '../display/options.js';
import { list } from '../options/compounds.js';
import { entriesOf, findEntry, readFields } from '../options/fields.js';
import { optionOf } from '../options/option.js';
import type { Written } from '../options/written.js';
import { contentOf } from './file-header.js';
import { readDocument } from './read-document.js';

const tile = optionOf<TileOptions>({
  expects: 'a tile',
  check: (input) => input as TileOptions,
  read: readTile,
});

function readTile(written: Written): unknown {
  const entries = entriesOf(written, 'A tile');
  const chip = findEntry(entries, 'chip');
  if (!chip) {
    const near = entries.find(({ key }) => suggest(key, ['chip']).endsWith('?'));
    const fix = near ? `Did you mean "chip" for "${near.key}"?` : 'Add one, such as "chip: tm2673".';
    throw new InputError(`The tile names no chip. ${fix}`, { where: near?.where });
  }
  const name = chipName.check(chipName.read(chip.value, 'chip'), 'chip');
  return readFields({ ...tileFields, ...modelOf(name).options }, written, name);
}

/** Reads and checks a YAML or JSON display file, giving options for `openDisplay`. It opens no bus. */
export async function loadDisplayFile(file: string | URL): Promise<DisplayOptions> {
  const content = contentOf(await readDocument(file), 'display', 'tiles');
  return at(content.where, () => {
    if (findEntry(content.entries, 'layers'))
      throw new InputError('this is a scene file. Pass it without --display.');
    if (findEntry(content.entries, 'chip'))
      throw new InputError('A chip belongs to a tile. Put it in a list under "tiles:".');
    const options = readFields({ tiles: list(tile), ...displayFields }, content, 'A display');
    if (!('tiles' in options)) throw new InputError('The display has no tiles. List them under "tiles:".');
    layOut(options);
    return options;
  });
}
