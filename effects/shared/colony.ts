import { type Size, random } from '../../src/index.js';

/** Conway's rules die out at once on a single row, so that gets this elementary automaton. */
const ONE_ROW_RULE = 30;
/** With no more than this share of the cells doing anything new, a generation is dull. */
const DULL_SHARE = 0.02;
/** How many dull generations in a row are shown before it is sown again. */
const PATIENCE = 4;

/** The cells of the Game of Life, on a world whose edges meet. It is sown again when it dies out or settles. */
export class Colony {
  /** Which cells are alive now, and in the two generations before. */
  readonly history: Uint8Array[];
  generation = Infinity;
  private dullFor = 0;

  constructor(
    private readonly size: Size,
    private readonly seed: number,
    private readonly density: number,
  ) {
    this.history = [0, 1, 2].map(() => new Uint8Array(size.width * size.height));
  }

  startAt(generation: number): void {
    this.generation = generation;
    for (const cells of this.history) cells.fill(0);
    this.sow();
  }

  advance(): void {
    const { history } = this;
    history.unshift(...history.splice(-1));
    const [cells, parents, grandparents] = history;
    evolve(parents, cells, this.size);
    this.generation++;
    // Against two generations ago, so that blinkers count as settled too.
    const changes = cells.reduce((count, alive, cell) => count + (alive ^ grandparents[cell]), 0);
    this.dullFor = changes > DULL_SHARE * cells.length ? 0 : this.dullFor + 1;
    if (this.dullFor > PATIENCE || !cells.includes(1)) this.sow();
  }

  private sow(): void {
    const { seed, generation, density } = this;
    const [cells] = this.history;
    cells.forEach((_, cell) => (cells[cell] = Number(random(seed, generation, cell) < density)));
    // On a handful of LEDs, chance may sow nothing.
    if (density > 0 && !cells.includes(1)) cells[Math.floor(random(seed, generation, -1) * cells.length)] = 1;
    this.dullFor = 0;
  }
}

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
