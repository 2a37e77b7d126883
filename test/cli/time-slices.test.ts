import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { runWithTimeout } from '../../server/run-with-timeout.js';
import { TimeSlices } from '../../server/time-slices.js';

vi.mock('../../server/run-with-timeout.js', () => ({ runWithTimeout: vi.fn((work) => work()) }));

let time, idle, slices;
const work = (milliseconds) => slices.run(() => (time += milliseconds));
const realTurns = () => new Promise((resolve) => setTimeout(resolve, 10));

beforeEach(() => {
  [time, idle] = [0, 0];
  vi.spyOn(performance, 'now').mockImplementation(() => time);
  vi.spyOn(performance, 'eventLoopUtilization').mockImplementation(() => ({ idle }));
  onTestFinished(() => void vi.restoreAllMocks());
  runWithTimeout.mockClear();
  slices = new TimeSlices(110, () => time);
});

it('the work of one frame shares a slice, with some grace when that is used up, and the next has its own', () => {
  for (const milliseconds of [50, 60, 1]) work(milliseconds);
  idle += 1;
  expect(slices.tryFrame()).toBe(true);
  work(1);
  expect(runWithTimeout.mock.calls.map(([, timeout]) => timeout)).toEqual([110, 60, 10, 110]);
});

it('after long work a frame waits until the event loop has been idle, and after brief work it does not', () => {
  work(4);
  expect(slices.tryFrame()).toBe(true);
  work(30);
  time += 10;
  expect(slices.tryFrame()).toBe(false);
  idle += 1;
  expect(slices.tryFrame()).toBe(true);
});

it('a flood of requests holds a frame back for 25 ms at most', () => {
  work(30);
  time += 24;
  expect(slices.tryFrame()).toBe(false);
  work(1);
  expect(slices.tryFrame()).toBe(true);
});

it('a frame goes between two slow trials, and a trial between two slow frames', async () => {
  const order = [];
  const trial = () => slices.trial(() => (order.push('trial'), work(100)));
  await trial();
  const second = trial();
  idle += 1;
  await realTurns();
  if (slices.tryFrame()) order.push('frame');
  work(100);
  await realTurns();
  expect(order).toEqual(['trial', 'frame']);
  idle += 1;
  await second;
  expect([order, slices.tryFrame()]).toEqual([['trial', 'frame', 'trial'], false]);
});
