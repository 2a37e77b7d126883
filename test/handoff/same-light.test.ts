import fc from 'fast-check';
import { type EmulatorOptions, layer, stack, tween } from 'ledloom';
import { blink, breathe, solid, sprite, text } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { playing } from '../support/virtual-display.js';

const LENGTH = 7000;
const STEP = 10;
/** The chip has 128 steps to a ramp, and software has frames. */
const DUTY_TOLERANCE = 6;
/** How late a start may be, and a frame. */
const TIME_TOLERANCE = 42 + STEP;

const regions = fc.tuple(
  fc.nat(8),
  fc.nat(8),
  fc.integer({ min: 2, max: 12 }),
  fc.integer({ min: 2, max: 12 }),
);
// Nothing shows for less than two frames, which either run might miss.
const starts = fc.oneof(
  fc.constant(0),
  fc.constantFrom(420, 840),
  fc.nat(150).map((steps) => 20 * steps),
);
const durations = fc.integer({ min: 25, max: 300 }).map((steps) => 20 * steps);

function breaths(mustEnd: boolean) {
  const ramp = fc.constantFrom(420, 840);
  const pause = fc.constantFrom(0, 420);
  const shape = fc.record(
    {
      rise: ramp,
      hold: pause,
      fall: ramp,
      rest: pause,
      from: fc.constantFrom('rise', 'hold', 'fall', 'rest'),
      ...(!mustEnd && { cycles: fc.constantFrom(1, 2, 3), end: fc.constantFrom('dark', 'lit') }),
    },
    { requiredKeys: ['rise', 'hold', 'fall', 'rest'] },
  );
  const placing = fc.record(
    {
      region: regions,
      start: starts,
      duration: durations,
      fadeIn: fc.constant(300),
      mask: fc.constantFrom(text('A'), sprite('##+\n###')),
    },
    { requiredKeys: mustEnd ? ['region', 'duration'] : ['region'] },
  );
  return fc.record({ shape, placing });
}

const others = fc.record({
  effect: fc.constantFrom(
    solid(),
    solid(120),
    blink(),
    text('Hello', { speed: 10 }),
    sprite('##', { position: tween([0, 0], [10, 5], 2000) }),
    sprite('##\n\n#.\n##', { position: [1.5, 2], rotation: 30, sampling: 'smooth' }),
    layer(blink(), { region: [0, 0, 2, 1], transform: { position: [1, 1], scale: 2 } }),
  ),
  placing: fc.record({
    region: regions,
    start: starts,
    duration: durations,
    blend: fc.constantFrom('normal', 'add', 'multiply'),
  }),
});

function scenes(mustEnd: boolean) {
  return fc
    .tuple(breaths(mustEnd), fc.array(fc.oneof(breaths(mustEnd), others), { maxLength: 3 }))
    .map(([first, more]) => [first, ...more]);
}

/** The duties at each step, and with `everyWrite` after each transfer too, so that no flash goes unseen. */
async function lightOf(layers, handoff, emulator: EmulatorOptions) {
  const scene = stack(
    solid(0),
    ...layers.map(({ shape, effect, placing }) => layer(effect ?? breathe({ ...shape, handoff }), placing)),
  );
  const { runTo, chip, scheduler, display } = await playing(
    scene,
    { chip: 'tm2677', busSpeed: 1e6, emulator: { ...emulator, wireTime: true } },
    { fps: 1000 / STEP },
  );
  const samples: { time: number; duties: Uint8Array }[] = [];
  const sample = () => samples.push({ time: scheduler.now(), duties: chip.duties() });
  if (handoff === 'auto') for (const { emulator } of display.chips) emulator!.writes$.subscribe(sample);
  let stepsOnChip = 0;
  for (let time = 0; time <= LENGTH; time += STEP) {
    runTo(time);
    sample();
    if (time % 100 === 0 && chip.breathingLeds().length > 0) stepsOnChip++;
  }
  return { samples, stepsOnChip };
}

/** Each LED with the hand-off must show a duty that it has without, within `window` ms. */
async function compare(layers, emulator: EmulatorOptions, window: number) {
  const software = (await lightOf(layers, 'never', {})).samples.map(({ duties }) => duties);
  const { samples, stepsOnChip } = await lightOf(layers, 'auto', emulator);
  for (const { time, duties } of samples.filter(({ time }) => time < LENGTH - window)) {
    const now = software[Math.round(time / STEP)];
    const near = software.slice(
      Math.max(0, Math.floor((time - window) / STEP)),
      Math.ceil((time + window) / STEP) + 1,
    );
    duties.forEach((duty, led) => {
      if (Math.abs(duty - now[led]) <= DUTY_TOLERANCE || (time === 0 && duty === 0)) return;
      const seen = near.map((each) => each[led]);
      const stray = Math.max(Math.min(...seen) - duty, duty - Math.max(...seen));
      if (stray > DUTY_TOLERANCE)
        expect.fail(`LED ${led} shows ${duty} at ${time} ms, and without the hand-off ${seen}`);
    });
  }
  return stepsOnChip;
}

it.each([
  { pwmScalesBreath: false, lateJoiner: 'follows' },
  { pwmScalesBreath: true, lateJoiner: 'follows' },
  { pwmScalesBreath: false, lateJoiner: 'waits' },
  { pwmScalesBreath: true, lateJoiner: 'waits' },
] as const)(
  'random scenes look the same with the hand-off and without, on a chip with %o',
  async (emulator) => {
    let stepsOnChip = 0;
    await fc.assert(
      fc.asyncProperty(
        scenes(false),
        async (layers) => void (stepsOnChip += await compare(layers, emulator, TIME_TOLERANCE)),
      ),
      { numRuns: Number(process.env.RUNS ?? 12) },
    );
    expect(stepsOnChip).toBeGreaterThan(100);
  },
);

it.each([-0.1, 0.1])(
  'where the phase matters, a clock that is %d off stays within a ninth of a cycle',
  async (clockError) => {
    let stepsOnChip = 0;
    await fc.assert(
      fc.asyncProperty(
        scenes(true),
        async (layers) =>
          void (stepsOnChip += await compare(layers, { clockError }, 2520 / 9 + TIME_TOLERANCE)),
      ),
      { numRuns: Number(process.env.RUNS ?? 12) },
    );
    expect(stepsOnChip).toBeGreaterThan(50);
  },
);
