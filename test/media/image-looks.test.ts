import { readFileSync } from 'node:fs';
import { image, sprite } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { painted } from '../support/encode-images.js';
import { picture, staged } from '../support/stage.js';

describe('the crisp fit', () => {
  it('drops a row of art that is one too tall, and keeps its columns', async () => {
    const { art } = await staged(image('test/fixtures/images/stripes8.png', { fit: 'crisp' }), 10, 7);
    expect(art()).toBe(picture`
      .########.
      ..........
      .########.
      ..........
      .########.
      ..........
      .########.`);
  });

  it('enlarges by whole multiples', async () => {
    expect((await staged(sprite('#.#', { fit: 'crisp' }), 8, 2)).art()).toBe('.##..##.\n.##..##.');
  });

  it.each([40, 3000])('keeps the shape of art of %i pixels a side, and blends none', async (side) => {
    const bars = painted(side, side, (x) => (Math.floor((4 * x) / side) % 2) * 255);
    const src = await bars.png({ compressionLevel: 1 }).toBuffer();
    const { art } = await staged(image(src, { fit: 'crisp' }), 8, 6);
    expect(art()).toMatch(/^(\.\.[.#]{5}\.\n?){6}$/);
    expect(art()).toMatch(/^\.+#+\.+#+\.\n/);
  });
});

describe('an SVG', () => {
  const svg = (body: string) =>
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4">${body}</svg>`);

  it.each([
    ['SMIL', readFileSync('test/fixtures/images/animated.svg')],
    ['a transform', svg('<g><animateTransform attributeName="transform"/></g>')],
    ['CSS', svg('<style>@keyframes spin { to { opacity: 0 } }</style>')],
  ])('that is animated by %s is drawn as a still, with a warning', async (_name, src) => {
    for (const effect of [image(src), sprite({ src })])
      expect((await staged(effect)).warnings).toEqual([expect.stringMatching(/is animated.*as a still/)]);
  });

  it('that is still gets no warning', async () => {
    expect((await staged(image(svg('<!-- <animate/> --><g id="animate"/>')))).warnings).toEqual([]);
  });
});
