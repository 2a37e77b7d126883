import { type Size, defineEffect, nextStep, option, random } from '../src/index.js';
import { seedOption, tintOption, trackTint } from './shared/options.js';

/** The light that a cell leaves for a generation after it dies. */
const AFTERGLOW = 0.05;
/** Conway's rules die out at once on a single row, so that gets this elementary automaton. */
const ONE_ROW_RULE = 30;

/** Conway's Game of Life, sown afresh at intervals. */
export const life = defineEffect({
  name: 'life',
  about: "Conway's Game of Life, sown afresh at intervals.",
  options: {
    color: tintOption,
    interval: option.time({ positive: true }).default(150).about('One generation.'),
    generations: option
      .number({ whole: true, min: 1, max: 10_000 })
      .default(60)
      .about('How many before it is sown again.'),
    density: option.fraction().default(0.35).about('How many of the cells are alive when sown.'),
    seed: seedOption,
  },
  load({ interval, generations, density, seed, ...options }, stage) {
    const color = trackTint(stage, options.color, '#3f6');
    let cells = new Uint8Array(stage.width * stage.height);
    let previous = cells.slice();
    let reached = Infinity;

    // Any generation is worked out from the last sowing, so a seek costs no more than one round.
    const goTo = (generation: number): void => {
      const sowing = generation - (generation % generations);
      if (reached > generation || reached < sowing) {
        cells.forEach((_, cell) => (cells[cell] = Number(random(seed, sowing, cell) < density)));
        previous.fill(0);
        reached = sowing;
      }
      for (; reached < generation; reached++) {
        [cells, previous] = [previous, cells];
        evolve(previous, cells, stage);
      }
    };
    return {
      draw(frame, time) {
        goTo(Math.floor(time / interval));
        const paint = color.at(time);
        cells.forEach((alive, cell) =>
          frame.paint(cell % stage.width, cell / stage.width, paint, alive || previous[cell] * AFTERGLOW),
        );
      },
      nextChange: (time) => nextStep(time, interval),
    };
  },
});

function evolve(from: Uint8Array, to: Uint8Array, { width, height }: Size): void {
  const at = (x: number, y: number): number => from[((y + height) % height) * width + ((x + width) % width)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let block = 0;
      for (let row = y - 1; row <= y + 1; row++) block += at(x - 1, row) + at(x, row) + at(x + 1, row);
      const onOneRow = (ONE_ROW_RULE >> (4 * at(x - 1, y) + 2 * at(x, y) + at(x + 1, y))) & 1;
      to[y * width + x] = height < 3 ? onOneRow : Number(block === 3 || (block === 4 && at(x, y) === 1));
    }
  }
}
