import { sum } from '../../base/numbers.js';
import type { Size } from '../../graphics/geometry.js';
import { type Picture, cropped, differenceOf, transposed } from '../fonts/picture.js';
import type { Icon } from './icons.js';

/** A wide icon that keeps this many columns keeps its shape too, and needs no small drawing. */
const WIDE_ENOUGH = 7;

/** An icon's marks with no blank border, no larger than `box`. The `icon` effect, spans and emoji all use it. */
export function fittedIcon({ rows, small }: Icon, box: Size): Picture {
  const large = shrunk(cropped(rows), box);
  const losesShape = small && large.length < small.below && large[0].length < WIDE_ENOUGH;
  return losesShape ? shrunk(small.rows, box) : large;
}

/** A drawing cut down to a box by leaving out whole rows and columns, as averaging would blur strokes one LED wide. */
function shrunk(rows: Picture, box: Size): Picture {
  const [width, height] = [rows[0].length, rows.length];
  const scale = Math.min(1, box.width / width, box.height / height);
  if (scale === 1) return rows;
  const keptOf = (length: number, room: number): number => {
    const share = Math.ceil(length * scale - 1e-9);
    // Lines that go in pairs leave a symmetrical drawing so.
    return Math.min(room, share + ((length - share) % 2));
  };
  return transposed(thinned(transposed(thinned(rows, keptOf(height, box.height))), keptOf(width, box.width)));
}

/** Tries every choice of `count` lines, of which there are 70 at most. */
function thinned(lines: Picture, count: number): Picture {
  const all = [...lines.keys()];
  const [best] = Array.from({ length: 2 ** lines.length }, (_, bits) => all.filter((at) => (bits >> at) & 1))
    .filter((kept) => kept.length === count)
    .map((kept) => ({ kept, loss: lossOf(lines, kept) }))
    .sort((a, b) => a.loss - b.loss);
  return best.kept.map((at) => lines[at]);
}

/** A line is missed as far as it differs from the nearest that stay, and more if it is an edge or has a twin that stays. */
function lossOf(lines: Picture, kept: readonly number[]): number {
  const last = lines.length - 1;
  return sum(
    lines.map((line, at) => {
      if (kept.includes(at)) return 0;
      const neighbours = [kept.findLast((other) => other < at), kept.find((other) => other > at)];
      const differences = neighbours.map((other) =>
        other === undefined ? Infinity : differenceOf(line, lines[other]),
      );
      const isEdge = at === 0 || at === last;
      const leavesTwin = kept.includes(last - at) && lines[last - at] === line;
      // Of two lines that are missed as little, a solid one between details goes, so that a smile keeps its corners.
      const isFiller =
        !line.includes('.') &&
        !isEdge &&
        [lines[at - 1], lines[at + 1]].every((other) => /^[^.].*\..*[^.]$/.test(other));
      return Math.min(...differences) + Number(isEdge) + Number(leavesTwin) / 2 - Number(isFiller) / 100;
    }),
  );
}
