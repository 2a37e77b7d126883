import { type Output, render, stack, layer, openDisplay } from 'ledloom';
import { plasma, solid, sprite } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { collect, playing } from '../support/virtual-display.js';

function strip(more: Partial<Output> = {}) {
  const calls: (number[] | 'closed')[] = [];
  return { calls, show: (bytes) => calls.push([...bytes]), close: () => calls.push('closed'), ...more };
}

it('an output gets its part of the picture once, then darkness, and is closed', async () => {
  const output = strip();
  const scene = stack(solid('red'), layer(solid('#0080ff'), { region: [9, 0, 1, 1] }));
  const { runTo, display } = await playing(scene, {
    tiles: [{ chip: 'tm2623' }, { output, x: 8, width: 2, order: 'grb' }],
  });
  runTo(1000);
  await display.close();
  expect(output.calls).toEqual([[0, 255, 0, 55, 0, 255], [0, 0, 0, 0, 0, 0], 'closed']);
});

it('it turns and winds as a chip does', async () => {
  const output = strip({ color: false });
  const { runTo, display } = await playing(sprite('#.\n..\n+.'), {
    output,
    width: 3,
    height: 2,
    serpentine: true,
    rotate: 90,
  });
  runTo(0);
  expect(output.calls).toEqual([[0, 0, 0, 90, 0, 255]]);
  expect(String(display.snapshot())).toBe('#.\n..\n+.');
});

it('one that applies gamma itself gets sRGB, dimmed as the eye sees it', async () => {
  const output = strip({ levels: 'srgb' });
  (await playing(solid([255, 3, 0]), { output, width: 1 })).runTo(0);
  (await playing(solid(), { output, width: 1, brightness: 0.4 })).runTo(0);
  expect(output.calls).toEqual([
    [255, 3, 0],
    [102, 102, 102],
  ]);
});

it('a still is repeated for one that forgets', async () => {
  const output = strip({ keepAlive: 300 });
  (await playing(solid(), { output, width: 1 })).runTo(1000);
  expect(output.calls).toHaveLength(4);
});

it('its outage is one fault and one recovery, and the chip beside it plays on', async () => {
  let isDown = true;
  const output = strip({ name: 'the strip', show: () => isDown && JSON.parse('') });
  const { runTo, display, errors, frames, events } = await playing(plasma(), {
    tiles: [{ chip: 'tm2673' }, { output, x: 16, width: 4 }],
  });
  const news = collect(display.outputEvents$);
  runTo(1000);
  isDown = false;
  runTo(2000);
  expect(news.map(({ type }) => type)).toEqual(['fault', 'recovery']);
  expect(errors).toMatchObject([{ code: 'output-failed', message: expect.stringContaining('the strip') }]);
  expect(frames.filter(({ transfers }) => transfers > 0).length).toBeGreaterThanOrEqual(120);
  expect(events).toEqual([]);
});

it('render shows what it would get, and sends it nothing', async () => {
  const output = strip();
  expect(String((await render(sprite('#.#'), { output, width: 3 })).snapshot)).toBe('#.#');
  expect(output.calls).toEqual([]);
});

it.each([
  [{ output: {}, width: 1 }, 'an object with show(bytes)'],
  [{ output: strip() }, 'output width is missing'],
  [{ tiles: [{ chip: 'tm2623' }, { output: strip(), width: 9 }] }, 'the output overlaps the tm2623'],
])('%j is refused', async (options, message) => {
  await expect(openDisplay(options)).rejects.toThrow(message);
});
