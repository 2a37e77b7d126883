import { type Effect, keyframes, layer, row, sequence, stack, tween } from 'ledloom';
import { comet, icon, plasma, solid, sprite, text } from 'ledloom/effects';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Tracks } from '../../server/tracks.js';
import { Transport } from '../../server/transport.js';
import type { Playback } from '../../src/player/playback.js';
import { staged } from '../support/stage.js';
import { playing } from '../support/virtual-display.js';

const tracksOf = async (scene: Effect) => new Tracks((await staged(scene, 16, 12)).node);
const namesOf = async (scene: Effect) =>
  (await tracksOf(scene)).rows.map(({ name, detail, depth }) =>
    `${'  '.repeat(depth)}${name} ${detail}`.trimEnd(),
  );

describe('tracks', () => {
  it('are named by what they show, and numbered where that is the same', async () => {
    const scene = stack(
      text('Hi\nthere'),
      text({ template: '{temp}°' }),
      text([{ icon: 'sun' }, 'warm']),
      plasma({ colors: 'lava' }),
      layer(comet({ color: 'red' }), { when: { live: 'temp', above: 30 } }),
      sprite('#'),
      sprite('##'),
      row(icon('bell'), text('a'.repeat(50))),
    );
    expect(await namesOf(layer(scene, { values: { temp: 21 } }))).toEqual([
      'text Hi there',
      'text {temp}°',
      'text sun warm',
      'plasma lava',
      'comet red when temp > 30',
      'sprite 1',
      'sprite 2',
      'row',
      '  icon bell',
      `  text ${'a'.repeat(39)}…`,
    ]);
  });

  it('have keyframes where they play: through starts, speeds, repeats, filters and masks', async () => {
    const color = keyframes([
      { at: 100, value: 'red' },
      { at: 400, value: 'blue' },
    ]);
    const { rows } = await tracksOf(
      stack(
        layer(solid(color), { start: 1000, speed: 2, duration: 1000 }),
        layer(solid(color), { duration: 500, repeat: 2, pingPong: true }),
        layer(solid(color), { duration: 300 }),
        layer(sprite('#', { position: { x: tween(0, 9, 300, { repeat: 'forever' }) } }), { duration: 1000 }),
        layer(solid(color), { duration: 1000, filters: [{ glow: tween(0, 1, 700) }, { mirror: 'x' }] }),
        layer(solid(), { duration: 1000, mask: layer(solid(color), { start: 50 }) }),
      ),
    );
    expect(rows.map(({ keyframes }) => keyframes)).toEqual([
      [1050, 1200],
      [100, 400, 600, 900],
      [100],
      [0, 300, 600, 900],
      [0, 100, 400, 700],
      [150, 450],
    ]);
  });

  it('have fades and transitions, and labels in every pass', async () => {
    const second = (options = {}) => layer(solid(), { duration: 1000, ...options });
    const pair = sequence(
      second({ fadeIn: 100 }),
      second({ transition: { type: 'wipe', duration: 400 }, fadeOut: 200 }),
    );
    const { rows, labels } = await tracksOf(
      stack(layer(pair, { speed: 2 }), layer(stack({ labels: { beat: 250 } }, second()), { repeat: 2 })),
    );
    expect(rows.slice(1, 3).map(({ fades }) => fades.map(({ way, during }) => `${way} ${during}`))).toEqual([
      ['in 0,50', 'out 300,500'],
      ['in 300,500', 'out 700,800'],
    ]);
    expect(labels).toEqual([250, 1250].map((time) => ({ name: 'beat', time })));
  });

  it('include the whole scene only if that has something to show', async () => {
    const both = stack(plasma(), comet());
    expect(await namesOf(layer(both))).toEqual(['plasma', 'comet']);
    expect(await namesOf(layer(both, { fadeIn: 100 }))).toEqual(['stack', '  plasma', '  comet']);
  });
});

describe('the transport', () => {
  async function started(span: () => number) {
    const { player, runTo } = await playing(plasma());
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const transport = new Transport(player as Playback, 60, span);
    transport.start();
    const timesOver = (length: number) =>
      Array.from({ length }, (_, now) => {
        runTo(now + 1);
        vi.advanceTimersByTime(1);
        return player.time;
      });
    return { transport, timesOver };
  }

  it('repeats a range at its rate, and does not overrun it', async () => {
    const { transport, timesOver } = await started(() => 2000);
    transport.run({ type: 'rate', value: 4 });
    transport.run({ type: 'loop', value: [1000, 1240] });
    const times = timesOver(200).slice(24);
    expect(times.slice(0, 3)).toEqual([1000, 1004, 1008]);
    expect([Math.min(...times), Math.max(...times)]).toEqual([1000, 1236]);
  });

  it('keeps as much of a range as a shortened scene has, and refuses what is none', async () => {
    let span = 2000;
    const { transport } = await started(() => span);
    transport.run({ type: 'loop', value: [500, 1500] });
    for (const value of [[900, 100], [-1, 100], [3000, 4000], [5], {}, ['a', 'b']])
      expect(() => transport.run({ type: 'loop', value } as never)).toThrow('A loop lies on the timeline');
    expect(() => transport.run({ type: 'rate', value: 0 })).toThrow(
      'The speed must be a number from 0.1 to 4',
    );
    span = 1000;
    expect(transport.loop).toEqual([500, 1000]);
    span = 400;
    expect(transport.loop).toBeUndefined();
  });
});
