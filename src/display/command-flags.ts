import { hex } from '../base/words.js';
import type { Transport } from '../bus/transport.js';

/** A symbol survives the copies that a program or the command makes of a tile, and is no option. */
const SOURCE = Symbol('display file');

/** The display file that a tile was read from. */
export interface TileSource {
  readonly file: string;
  /** Whether the file gives the tile a bus. If not, any bus that it has was added, as `--bus` does. */
  readonly givesBus: boolean;
}

/** A chip as the user described it, with no bus or address filled in. */
interface GivenChip {
  readonly name: string;
  readonly board: string | undefined;
  readonly bus?: number | Transport;
  readonly address?: number;
  readonly source: TileSource | undefined;
}

export function setSource(tile: object, source: TileSource): void {
  Object.assign(tile, { [SOURCE]: source });
}

export function sourceOf(tile: object): TileSource | undefined {
  return (tile as { [SOURCE]?: TileSource })[SOURCE];
}

/**
 * The flags that give a command the display that a chip belongs to, or just that chip if the display has no
 * file. Advice must carry them: a command without them drives a TM2673 at 0x50, where EEPROMs are too.
 */
export function flagsFor(chip: GivenChip, display: readonly GivenChip[]): string {
  const { name, board, address, bus, source } = chip;
  if (!source) {
    const device = board === undefined ? `--chip ${name}` : `--board ${board}`;
    return `${device}${address === undefined ? '' : `@${hex(address)}`}${busFlag(bus)}`;
  }
  const added = [chip, ...display].find((each) => each.source?.givesBus === false && each.bus !== undefined);
  return `--display ${shellWord(source.file)}${busFlag(added?.bus)}`;
}

/** No flag can give a bus object. */
function busFlag(bus: GivenChip['bus']): string {
  return bus === undefined || typeof bus === 'object' ? '' : ` --bus ${bus}`;
}

function shellWord(text: string): string {
  return /^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
