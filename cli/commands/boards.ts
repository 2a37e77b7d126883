import { hex } from '../../src/base/words.js';
import { listBoards } from '../../src/index.js';
import type { Flags } from '../flags.js';

export function boardsCommand({ json }: Flags): void {
  const boards = listBoards();
  const lines = boards.map(
    ({ name, about, width, height, color, digits, chip, address }) =>
      name.padEnd(30) +
      (digits ? `${digits} digits` : `${width}x${height}${color ? ' colour' : ''}`).padEnd(13) +
      `${chip} at ${hex(address)}`.padEnd(20) +
      about,
  );
  const hint =
    'Try: ledloom play --board scroll-phat-hd. Any part of a name will do, if only one board has it.';
  console.log(json ? JSON.stringify(boards, undefined, 2) : [...lines, '', hint].join('\n'));
}
