import { gradient, plasma, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

describe("an IS31FL3741's refresh", () => {
  const board = 'adafruit-13x9-rgb';

  it.each([
    ['plasma', plasma(), 400_000],
    ['plasma', plasma(), 100_000],
    ['text', text('Scrolling along'), 400_000],
    ['a still', gradient(), 100_000],
  ])('adds less than a quarter of a full picture to any frame of %s', async (_name, scene, busSpeed) => {
    const worstWith = async (refresh: number) => {
      const { runTo, frames } = await playing(scene, { board, busSpeed, refresh }, { loop: Infinity });
      runTo(11_000);
      return Math.max(0, ...frames.slice(1).map(({ busTime }) => busTime));
    };
    const fullPicture = (351 * 9 * 1000) / busSpeed;
    expect((await worstWith(5000)) - (await worstWith(0))).toBeLessThan(fullPicture / 4);
  });

  it.each([
    ['a still', gradient(), 60],
    ['motion', plasma(), 60],
    ['frames that are rarer than its parts', plasma(), 2],
  ])('mends a reset at any moment within the interval, under %s', async (_name, scene, fps) => {
    for (const resetAt of [10, 499, 740, 999, 1260]) {
      const [healthy, reset] = [
        await playing(scene, { board, refresh: 1000 }, { fps }),
        await playing(scene, { board, refresh: 1000 }, { fps }),
      ];
      reset.runTo(resetAt);
      reset.chip.brownOut();
      // A part that is due goes with the next frame.
      for (const { runTo } of [healthy, reset]) runTo(resetAt + 1000 + 1000 / fps);
      expect(reset.chip.duties()).toEqual(healthy.chip.duties());
      expect(reset.chip.current).toBe(healthy.chip.current);
    }
  });

  it('shows no change', async () => {
    const { runTo, chip } = await playing(gradient(), { board, refresh: 1000 });
    runTo(1);
    const pictures = new Set([chip.duties().join()]);
    let writes = 0;
    chip.writes$.subscribe(() => {
      writes++;
      pictures.add(chip.duties().join());
    });
    runTo(2000);
    expect(writes).toBeGreaterThan(32);
    expect(pictures.size).toBe(1);
  });
});
