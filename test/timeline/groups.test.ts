import { layer, sequence, stack } from 'ledloom';
import { solid, sprite } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { picture, staged } from '../support/stage.js';

const dot = (x: number, options = {}) => layer(solid(), { region: [x, 0, 1, 1], duration: 100, ...options });

describe('a stack', () => {
  it('ends when all its layers have', async () => {
    expect((await staged(stack(dot(0), dot(1, { start: 250 })))).node.duration).toBe(350);
    expect((await staged(stack(dot(0), solid()))).node.duration).toBe(Infinity);
  });

  it('staggers its layers', async () => {
    const { art } = await staged(stack({ stagger: 60 }, dot(0), dot(1), dot(2)), 3);
    expect([0, 60, 120, 200].map(art)).toEqual(['#..', '##.', '.##', '..#']);
  });

  it.each([
    ['intro', 500],
    ['intro+250ms', 750],
    ['first.end', 130],
    ['first.start - 10ms', 20],
    ['previous.end', 130],
    ['+1s', 1130],
  ])('starts a layer at "%s"', async (start, time) => {
    const scene = stack({ labels: { intro: 500 } }, dot(0, { name: 'first', start: 30 }), dot(1, { start }));
    const { art } = await staged(scene, 2);
    expect([art(time - 1)[1], art(time)[1]]).toEqual(['.', '#']);
  });

  it('refuses an unknown label', async () => {
    await expect(staged(stack({ labels: { intro: 5 } }, dot(0, { start: 'intr' })))).rejects.toThrow(
      'Did you mean "intro"?',
    );
  });
});

describe('a sequence', () => {
  it('plays its layers in turn, with pauses', async () => {
    const { art, node } = await staged(sequence(dot(0), dot(1, { start: 50 }), dot(2)), 3);
    expect([0, 100, 150, 250].map(art)).toEqual(['#..', '...', '.#.', '..#']);
    expect(node.duration).toBe(350);
  });

  it('plays a looping layer once, unless it is the last', async () => {
    const looping = sprite('#.\n\n.#', { frameTime: 10 });
    const { art, node } = await staged(sequence(looping, layer(solid(), { duration: 5 }), looping), 2);
    expect([10, 20, 25, 1035].map(art)).toEqual(['.#', '##', '#.', '.#']);
    expect(node.duration).toBe(Infinity);
  });

  it('refuses a layer that would hold up the rest for ever', async () => {
    await expect(staged(sequence(solid(), dot(0)))).rejects.toThrow('Layer "solid" never ends');
  });

  it('nests with stacks, forty deep', async () => {
    let scene = dot(0);
    for (let depth = 0; depth < 20; depth++) scene = sequence(dot(1, { duration: 10 }), stack(scene));
    const { art, node } = await staged(scene, 2);
    expect([art(199), art(200), node.duration]).toEqual(['.#', '#.', 300]);
  });
});

describe('halfway through a transition', () => {
  async function halfway(transition, from = solid('black'), to = solid()) {
    const scene = sequence(layer(from, { duration: 1000 }), layer(to, { duration: 1000, transition }));
    const { art, greys, node } = await staged(scene, 8, 4);
    expect(node.duration).toBe(1500);
    return { art: art(750), greys: greys(750) };
  }

  it('a crossfade is half as bright, and between equal pictures does not dip', async () => {
    expect((await halfway('crossfade')).greys[0]).toBe(128);
    expect((await halfway('crossfade', solid(200), solid(200))).greys[0]).toBe(200);
    expect((await halfway('crossfade', sprite('#+'), sprite('#+'))).greys.slice(0, 3)).toEqual([255, 160, 0]);
  });

  it('a wipe has crossed half', async () => {
    expect((await halfway('wipe')).art.split('\n')[0]).toBe('....####');
    expect((await halfway({ type: 'wipe', direction: 'down' })).art).toBe(picture`
      ########
      ########
      ........
      ........`);
  });

  it('a push has moved both pictures', async () => {
    expect((await halfway('push', sprite('......##'), sprite('.#'))).art.split('\n')[0]).toBe('..##.#..');
  });

  it('an iris has opened the middle', async () => {
    expect((await halfway('iris')).art).toBe(picture`
      ..++++..
      ..+##+..
      ..+##+..
      ..++++..`);
  });

  it('a dissolve has turned about half of the pixels, each wholly', async () => {
    const { art } = await halfway('dissolve');
    expect(art).not.toContain('+');
    expect(Math.abs(art.match(/#/g)!.length - 16)).toBeLessThan(6);
  });
});
