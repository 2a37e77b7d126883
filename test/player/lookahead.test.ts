import fc from 'fast-check';
import {
  LiveValues,
  choose,
  createSign,
  keyframes,
  layer,
  play,
  sequence,
  slideshow,
  stack,
  tween,
} from 'ledloom';
import * as effects from 'ledloom/effects';
import { VirtualTimeScheduler } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { wallOf } from '../../src/display/wall.js';
import { collect, playing } from '../support/virtual-display.js';

const { bars, blink, breathe, clock, comet, plasma, rain, solid, text } = effects;
const fade = (duration) => ({ type: 'crossfade', duration }) as const;

const SCENES = {
  plasma: () => plasma(),
  marquee: () => stack(rain(), text('Drawn ahead')),
  dimFade: () => layer(solid(tween(0, 20, 1500)), { pingPong: true }),
  sparse: () => blink({ on: 350, off: 900 }),
  clock: () => clock({ from: '9:41:58', format: 'mm:ss', roll: true }),
  labelled: () =>
    layer(
      sequence(
        { transition: fade(200) },
        layer(plasma(), { name: 'a', duration: 600 }),
        layer(comet(), { name: 'b', duration: 700 }),
      ),
      { repeat: 'forever' },
    ),
  glide: () => stack(comet(), layer(solid({ live: 'level', glide: 600 }), { region: [0, 0, 4, 4] })),
  choice: () =>
    layer(choose('level', { 0: plasma(), 100: rain(), 200: text('High') }, { transition: fade(300) }), {
      duration: 1300,
      repeat: 'forever',
    }),
  condition: () =>
    stack(rain(), layer(plasma(), { when: { live: 'level', above: 99 }, fadeIn: 200, fadeOut: 400 })),
  slides: () =>
    layer(
      slideshow(
        [plasma(), comet(), rain()].map((each) => layer(each, { duration: 700 })),
        { transition: fade(150) },
      ),
      {
        repeat: 'forever',
      },
    ),
  breath: () => stack(layer(breathe(), { region: [0, 0, 8, 6] }), layer(comet(), { region: [0, 8, 16, 4] })),
  liveText: () => stack(plasma(), text({ template: 'Level {level} now' }, { roll: true })),
  peaks: () => bars({ live: 'level', map: { 0: [0, 0.2], 255: [1, 0.5] } }),
  trails: () => layer(comet({ color: { live: 'level' } }), { filters: [{ trails: 300 }] }),
  scroll: () =>
    layer(plasma(), { filters: [{ scroll: { live: 'level', map: { 0: [0, 0], 255: [20, 5] } } }] }),
  scrollGlide: () =>
    layer(plasma(), {
      filters: [{ scroll: { live: 'level', map: { 0: [0, 0], 255: [20, 5] }, glide: 900 } }],
    }),
  keyed: () =>
    text(
      keyframes(
        [
          { at: 0, value: 'one' },
          { at: 900, value: 'two' },
        ],
        { repeat: 'forever' },
      ),
    ),
};

const DISPLAYS = [
  { chip: 'tm2673', refresh: 400 },
  { chip: 'tm2673', dither: true, brightness: 0.3 },
  { chip: 'tm2666', refresh: 1000 },
  { chip: 'is31fl3741', refresh: 1000, busSpeed: 100_000 },
  { chip: 'tm2673', grid: [2, 2], busSpeed: 400_000, overload: 'prioritize' },
  {
    tiles: [{ chip: 'tm2673' }, { chip: 'tm2673', x: 16 }].map((tile, index) => ({
      ...tile,
      address: 0x50 + index,
    })),
  },
];

const sceneName = fc.constantFrom(...Object.keys(SCENES));
const command = fc.oneof(
  fc.record({ set: fc.constantFrom(0, 60, 100, 200, 255) }),
  fc.record({ seek: fc.integer({ min: 0, max: 3000 }) }),
  fc.record({ speed: fc.constantFrom(0.5, 1, 3) }),
  fc.record({ swap: sceneName, fade: fc.constantFrom(0, 350) }),
  fc.record({ add: sceneName, duration: fc.integer({ min: 50, max: 900 }) }),
  fc.record({ notify: sceneName, duration: fc.constantFrom(300, 1000) }),
  fc.record({ brightness: fc.constantFrom(0.1, 0.5, 1) }),
  fc.record({ call: fc.constantFrom('pause', 'resume', 'resume', 'sleep', 'wake', 'wake') }),
  fc.record({ fault: fc.constantFrom('unplug', 'plug', 'plug', 'reset') }),
);

const loaded = () => new Promise(setImmediate);

/** Plays with commands, and gives all that a user could have seen or been told. */
async function observe(scene, displayOptions, steps, lookahead) {
  const values = new LiveValues({ level: 0 });
  const run = await playing(SCENES[scene](), displayOptions, { values, lookahead, stayOpen: true });
  const { player, display, chip } = run;
  const cues = collect(player.cues$);
  const sign = createSign(player);
  const lights = [];
  let now = 0.37;
  for (const { wait, step } of [...steps, { wait: 12, step: {} }]) {
    for (let look = 0; look < wait; look++) {
      now += 53.13;
      run.runTo(now);
      await loaded();
      lights.push(
        `${now.toFixed()} ${player.time.toFixed(3)} ${display.snapshot().pixels.map(({ light }) => light[0].toFixed(5))}`,
      );
    }
    if ('set' in step) values.set({ level: step.set });
    if ('seek' in step) player.seek(step.seek);
    if ('speed' in step) player.setSpeed(step.speed);
    if ('swap' in step) await player.swap(SCENES[step.swap](), fade(step.fade));
    if ('add' in step)
      await player.add(layer(SCENES[step.add](), { duration: step.duration, opacity: 0.5 })).ready;
    if ('notify' in step) await sign.notify(layer(SCENES[step.notify](), { duration: step.duration }));
    if ('brightness' in step) await display.setBrightness(step.brightness);
    if ('call' in step) await (step.call in player ? player : display)[step.call]();
    if (step.fault === 'reset') chip.brownOut();
    else if ('fault' in step) chip.connected = step.fault === 'plug';
  }
  // A frame that is still on the wire is reported now.
  await player.stop();
  const frames = run.frames.map(({ time, bytes }) => `${time.toFixed(3)}: ${bytes}`);
  const wire = run.transfers.map(({ address, bytes }) => `${address} ${Buffer.from(bytes).toString('hex')}`);
  const stats = [...new Set(run.stats.flatMap(({ breaths }) => breaths.map(({ ledsOnChip }) => ledsOnChip)))];
  return {
    lights,
    frames,
    cues,
    wire,
    stats,
    events: run.events.map(({ type }) => type),
    errors: run.errors.length,
  };
}

it('with random commands and faults, all is the same as without drawing ahead', async () => {
  const steps = fc.array(fc.record({ wait: fc.integer({ min: 1, max: 22 }), step: command }), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(sceneName, fc.constantFrom(...DISPLAYS), steps, async (...run) => {
      const [ahead, plain] = [await observe(...run, 500), await observe(...run, 0)];
      for (const key of Object.keys(plain)) expect(ahead[key], key).toEqual(plain[key]);
    }),
    { numRuns: Number(process.env.RUNS ?? 40) },
  );
}, 600_000);

/** An effect that notes how far ahead of the display's clock it is drawn. */
function spy(isPure?: boolean) {
  const drawn: number[] = [];
  const effect = {
    isPure,
    load: () => ({
      draw(frame, time) {
        drawn.push(time);
        frame.paint(0, 0, { r: (time % 1000) / 1000, g: 0, b: 0, a: 1 });
      },
    }),
  };
  return { effect, drawn, newest: () => Math.max(...drawn) };
}

describe('frames are drawn', () => {
  it('between half and all of the lookahead ahead, and each only once', async () => {
    const { effect, drawn, newest } = spy(true);
    const { runTo, frames, player } = await playing(effect, {}, { lookahead: 400 });
    for (let now = 10; now < 2000; now += 70) {
      runTo(now);
      expect(newest() - now).toBeGreaterThan(200 - 17);
      expect(newest() - now).toBeLessThan(400.001);
      expect([player.time, frames.at(-1)!.time <= now]).toEqual([now, true]);
    }
    expect(new Set(drawn).size).toBe(drawn.length);
  });

  it('at their time, if an effect says that it is not pure', async () => {
    const { effect, newest } = spy(false);
    (await playing(stack(plasma(), effect), {}, { lookahead: 400 })).runTo(1005);
    expect(newest()).toBeCloseTo(1000, 2);
  });

  it('at their time while values keep coming, and ahead again once they cease', async () => {
    const { effect, newest } = spy(true);
    const values = new LiveValues({ level: 0 });
    const { runTo } = await playing(stack(solid({ live: 'level' }), effect), {}, { values, lookahead: 400 });
    for (let now = 100; now <= 2000; now += 100) {
      runTo(now);
      if (now > 400) expect(newest()).toBeLessThan(now + 0.001);
      values.set({ level: now / 10 });
    }
    runTo(2500);
    expect(newest()).toBeGreaterThan(2700);
  });

  it('no further than the end', async () => {
    const { effect, newest } = spy(true);
    const { runTo, player } = await playing(effect, {}, { lookahead: 400, duration: 300 });
    runTo(1000);
    await player.finished;
    expect(newest()).toBeLessThan(300);
  });
});

it('a display keeps the picture that was shown last, and not one that was drawn ahead', async () => {
  const fadeIn = solid(tween(0, 200, 2000));
  const { runTo, player, display, duty } = await playing(fadeIn, { gamma: 1 }, { lookahead: 500 });
  runTo(1001);
  await player.stop();
  runTo(3000);
  await display.setBrightness(1);
  expect(duty()).toBe(100);
});

it('a late subscriber to frames$ gets only the frames after it came, each when it is out', async () => {
  const scheduler = new VirtualTimeScheduler();
  // Without emulators, nobody watches, so frames are reported in batches.
  const wall = wallOf({ scheduler, refresh: 0 }, { chips: 'none' });
  const player = play(plasma(), wall, { lookahead: 500 });
  await player.ready;
  const runTo = (time: number) => {
    scheduler.maxFrames = time;
    scheduler.flush();
    scheduler.frame = time;
  };
  runTo(1210);
  const frames = collect(player.frames$);
  runTo(1260);
  expect(frames.map(({ time }) => Math.round(time))).toEqual([1217, 1233, 1250]);
});

it.each([0, 500])(
  'with a lookahead of %i, a notification does not show its first picture again as it ends',
  async (lookahead) => {
    const { player, runTo, transfers } = await playing(
      solid('black'),
      { gamma: 1, chip: 'tm1931' },
      { lookahead },
    );
    await createSign(player, { transition: 'cut' }).notify(
      layer(solid(tween(250, 0, 1000)), { duration: 1000 }),
    );
    runTo(2000);
    const duties = transfers.flatMap(({ bytes }) => (bytes.length > 18 && bytes[1] > 0 ? bytes[1] : []));
    expect([duties.length > 50, duties]).toEqual([true, duties.toSorted((a, b) => b - a)]);
  },
);

it('an error is reported at its time, and not at all if its frame never shows', async () => {
  const failing = {
    isPure: true,
    load: () => ({ draw: (_frame, time) => void (time > 1000 && JSON.parse('')) }),
  };
  const { runTo, errors } = await playing(failing, {}, { lookahead: 500 });
  expect([990, 1020].map((time) => (runTo(time), errors.length))).toEqual([0, 1]);
});

it('a listener of transfers may put the display to sleep', async () => {
  const { display, runTo, player, duty } = await playing(plasma(), { grid: [2, 1] });
  runTo(100);
  const listening = display.transfers$.subscribe(() => (listening.unsubscribe(), void display.sleep()));
  runTo(200);
  await player.stop();
  await player.finished;
  expect([duty(), duty(20)]).toEqual([0, 0]);
});
