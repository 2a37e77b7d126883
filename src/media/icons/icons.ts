import { DRAWINGS, PALETTE } from './drawings.js';
import { EMOJI } from './emoji.js';

/** A built-in picture of 8x8. */
export interface Icon {
  readonly name: string;
  /** Marks from the top down; a dot is blank. One-colour LEDs light every other mark at full. */
  readonly rows: readonly string[];
  /** The CSS colour of each mark. */
  readonly palette: Readonly<Record<string, string>>;
}

const VARIATIONS = /\p{Variation_Selector}|\p{Emoji_Modifier}/gu;

const byName = new Map<string, Icon>(
  Object.entries(DRAWINGS).map(([name, art]) => [
    name,
    { name, rows: art.trim().split(/\s+/), palette: PALETTE },
  ]),
);

const byEmoji = new Map(
  Object.entries(EMOJI).flatMap(([name, all]) => Array.from(all, (emoji) => [emoji, byName.get(name)])),
);

export const ICON_NAMES: readonly string[] = [...byName.keys()];

export function iconNamed(name: string): Icon | undefined {
  return byName.get(name);
}

/** The icon that stands for a grapheme cluster, in any skin tone and presentation. */
export function iconForEmoji(cluster: string): Icon | undefined {
  return byEmoji.get(cluster.replace(VARIATIONS, ''));
}
