import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';

async function traceOf(columns: number, brightness: number, rotate: 0 | 90) {
  vi.resetModules();
  const [{ layer, render, stack, tween }, { plasma, solid }] = [
    await import('ledloom'),
    await import('ledloom/effects'),
  ];
  const scene = stack(
    plasma({ colors: ['#002', 'orange'] }),
    layer(solid(tween('#000', '#8af', 100)), { blend: 'add' }),
  );
  const tiles = Array.from({ length: columns }, (_, index) => ({
    chip: 'tm2673' as const,
    x: 17 * index,
    rotate,
  }));
  const { snapshot } = await render(scene, { tiles, brightness }, { duration: 70 });
  return snapshot.pixels.map((pixel) => pixel?.duty[0] ?? 0);
}

it('a wall shows the same with WebAssembly as without, but for a rare tie in rounding', async () => {
  onTestFinished(() => void vi.unstubAllGlobals());
  const walls = fc.sample(
    fc.tuple(fc.integer({ min: 3, max: 9 }), fc.constantFrom(1, 0.2), fc.constantFrom(0, 90)),
    4,
  );
  const instances = vi.spyOn(WebAssembly, 'Instance');
  const quick = [];
  for (const wall of walls) quick.push(...(await traceOf(...wall)));
  expect(instances.mock.settledResults.map(({ type }) => type)).toEqual(walls.map(() => 'fulfilled'));
  vi.stubGlobal('WebAssembly', undefined);
  const plain = [];
  for (const wall of walls) plain.push(...(await traceOf(...wall)));
  const misses = plain.map((duty, pixel) => Math.abs(duty - quick[pixel]));
  expect(Math.max(...plain)).toBeGreaterThan(100);
  expect(Math.max(...misses)).toBeLessThanOrEqual(1);
  expect(misses.filter(Boolean).length).toBeLessThan(3);
});
