import fc from 'fast-check';
import { stack, toColor } from 'ledloom';
import { canvas, solid } from 'ledloom/effects';
import { Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';
import { picture, staged } from '../support/stage.js';

const WHITE = toColor('white');

/** A dot that moves one to the right with each step, and notes the events that each step was handed. */
function listener(input: Subject<string>) {
  const heard: (readonly string[])[] = [];
  const effect = canvas({
    input,
    interval: 100,
    init: () => 0,
    update(x, { events }) {
      heard.push(events);
      return x + 1;
    },
    draw: (frame, x) => frame.paint(x, 0, WHITE),
  });
  return { effect, heard };
}

it('a canvas takes one step for each interval, however often it is drawn', async () => {
  const { art, node } = await staged(listener(new Subject()).effect, 5);
  expect([0, 99, 100, 150, 420].map(art).join('\n')).toBe(picture`
    #....
    #....
    .#...
    .#...
    ....#`);
  expect(node.nextChange(420)).toBe(500);
});

it('at 60 frames a second, each frame gets exactly one step', async () => {
  const seen: number[] = [];
  const { frame } = await staged(
    canvas({ init: () => 0, update: (steps) => steps + 1, draw: (_, steps) => seen.push(steps) }),
  );
  const frames = Array.from({ length: 2000 }, (_, index) => index);
  for (const index of frames) frame((index * 1000) / 60);
  expect(seen).toEqual(frames);
});

it('with no input, a time gives the same picture however it was reached', async () => {
  class Walker {
    #x = 0;
    walk = (by: number) => void (this.#x = (this.#x + by) % 16);
    where = () => this.#x;
  }
  const walk = canvas({
    init: () => new Walker(),
    update: (walker, { random }) => walker.walk(random() + random()),
    draw: (frame, walker) => frame.circle(walker.where(), 0, 1, WHITE, { sampling: 'smooth' }),
  });
  const times = fc.integer({ min: 0, max: 3000 });
  await fc.assert(
    fc.asyncProperty(fc.array(times), times, async (detours, time) => {
      const [direct, wandering] = [await staged(walk, 16), await staged(walk, 16)];
      detours.forEach(wandering.frame);
      expect(wandering.greys(time)).toEqual(direct.greys(time));
    }),
  );
});

it('each event reaches the next step, once and in order', async () => {
  const keys$ = new Subject<string>();
  const { effect, heard } = listener(keys$);
  const { runTo, player } = await playing(effect);
  runTo(130);
  keys$.next('up');
  runTo(160);
  keys$.next('up');
  keys$.next('left');
  runTo(350);
  expect(heard).toEqual([[], ['up', 'up', 'left'], []]);
  await player.stop();
  expect(keys$.observed).toBe(false);
});

it('once it has had input, it plays on when the clock goes back', async () => {
  const keys$ = new Subject<string>();
  const { effect, heard } = listener(keys$);
  const { art } = await staged(effect, 5);
  keys$.next('go');
  expect([200, 0, 100].map(art)).toEqual(['..#..', '..#..', '...#.']);
  expect(heard.flat()).toEqual(['go']);
});

it('input that piles up without end is cut off, with a warning', async () => {
  const keys$ = new Subject<string>();
  const { effect, heard } = listener(keys$);
  const { frame, warnings } = await staged(effect);
  for (let count = 0; count < 100_010; count++) keys$.next('key');
  frame(100);
  expect(heard[0].length).toBe(100_000);
  expect(warnings).toEqual([expect.stringContaining('drops input')]);
});

it('clearing a canvas leaves the layers beneath', async () => {
  expect((await staged(stack(solid(), canvas({ draw: (frame) => frame.clear() })), 2)).art()).toBe('##');
});

it('mistakes are named', async () => {
  const draw = () => undefined;
  expect(() => canvas({} as never)).toThrow('canvas draw is missing');
  expect(() => canvas({ draw, input: ['up'] as never })).toThrow('must be an Observable');
  const { frame } = await staged(
    canvas({ draw, init: () => ({ x: 0 }), update: (state) => state.x++ as never }),
  );
  expect(() => frame(100)).toThrow('Return the next state, or nothing');
});
