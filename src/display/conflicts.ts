import { InputError } from '../base/errors.js';
import { hex, spellSpeed } from '../base/words.js';
import { modelOf } from '../chips/catalogue.js';
import type { Size } from '../graphics/geometry.js';
import { type ChipLayout, type TileLayout, isChip } from './tile-layout.js';
import { MONO } from './channels.js';

// What tiles may not do to each other, or their bus to them.

/** A tile as an error about another one mentions it. */
export function pointAt(tile: TileLayout): string {
  const place = tile.where ?? (isChip(tile) ? hex(tile.address) : undefined);
  return place === undefined ? tile.name : `the ${tile.name} at ${place}`;
}

export function refuseOverlaps(tiles: readonly TileLayout[], { width, height }: Size): void {
  const owners = new Int16Array(width * height * 3).fill(-1);
  tiles.forEach((tile, index) => {
    for (const { x, y, channel } of tile.wiring.filter((led) => led !== undefined)) {
      for (const shown of channel === MONO ? [0, 1, 2] : [channel]) {
        const at = (y * width + x) * 3 + shown;
        const owner = owners[at];
        owners[at] = index;
        if (owner < 0 || owner === index) continue;
        throw new InputError(
          `${isChip(tile) ? `${tile.name} at ${hex(tile.address)}` : tile.name} overlaps ` +
            `${pointAt(tiles[owner])} at pixel ${x}, ${y}. Move one of them with x and y.`,
          { where: tile.where },
        );
      }
    }
  });
}

export function refuseBrokenSync(tiles: readonly ChipLayout[]): void {
  const masters = tiles.filter(({ grid }) => grid.sync === 'master');
  const follower = tiles.find(({ grid }) => grid.sync === 'follower');
  if (masters.length > 1) {
    throw new InputError(
      `There are two SYNC masters: this and ${pointAt(masters[0])}. Make one a follower.`,
      {
        where: masters[1].where,
      },
    );
  }
  if (follower && masters.length === 0) {
    throw new InputError('A SYNC follower has no clock without a master. Give one tile "sync: master".', {
      where: follower.where,
    });
  }
}

export function refuseTooFast({ name, bus, where }: ChipLayout, speed: number): void {
  const { fastestClock } = modelOf(name);
  if (speed <= fastestClock) return;
  throw new InputError(
    `${name} takes at most ${spellSpeed(fastestClock)}, but bus ${bus} runs at ${spellSpeed(speed)}. ` +
      'Lower the clock, or move the chip to a bus of its own.',
    { where },
  );
}
