import { InputError } from '../../base/errors.js';
import { findName, quote, suggest } from '../../base/words.js';
import { ICON_ALIASES } from './aliases.js';
import { DRAWINGS, PALETTE } from './drawings.js';
import { EMOJI } from './emoji.js';
import { BELOW_SEVEN_ROWS, BELOW_SIX_ROWS } from './small-drawings.js';

/** A built-in picture of 8x8. */
export interface Icon {
  /** Marks from the top down; a dot is blank. One-colour LEDs light every other mark at full. */
  readonly rows: readonly string[];
  /** A drawing of up to 5x5, for when `rows` would be shrunk to fewer than `below`. */
  readonly small?: { readonly rows: readonly string[]; readonly below: number };
  /** The CSS colour of each mark. */
  readonly palette: Readonly<Record<string, string>>;
}

const VARIATIONS = /\p{Variation_Selector}|\p{Emoji_Modifier}/gu;

const byName = new Map<string, Icon>(
  Object.entries(DRAWINGS).map(([name, art]) => [
    name,
    { rows: rowsOf(art), small: smallDrawingOf(name), palette: PALETTE },
  ]),
);

const byEmoji = new Map(
  Object.entries(EMOJI).flatMap(([name, all]) => Array.from(all, (emoji) => [emoji, byName.get(name)])),
);

/** The names of the built-in icons. */
export const ICON_NAMES: readonly string[] = [...byName.keys()];

const SPELLINGS = [...ICON_NAMES, ...Object.keys(ICON_ALIASES)];

/** The icon of a name or an alias, in any letter case. */
export function findIcon(typed: string): Icon {
  const name = findName(typed, SPELLINGS);
  const icon = name && byName.get(ICON_ALIASES[name] ?? name);
  if (icon) return icon;
  const fix = suggest(typed, SPELLINGS, 'Give a name such as bell or rain; docs/images.md lists them.');
  throw new InputError(`There is no icon ${quote(typed)}. ${fix}`);
}

/** The icon that stands for a grapheme cluster, in any skin tone and presentation. */
export function iconForEmoji(cluster: string): Icon | undefined {
  return byEmoji.get(cluster.replace(VARIATIONS, ''));
}

function smallDrawingOf(name: string): Icon['small'] {
  if (name in BELOW_SEVEN_ROWS) return { rows: rowsOf(BELOW_SEVEN_ROWS[name]), below: 7 };
  return name in BELOW_SIX_ROWS ? { rows: rowsOf(BELOW_SIX_ROWS[name]), below: 6 } : undefined;
}

function rowsOf(art: string): string[] {
  return art.trim().split(/\s+/);
}
