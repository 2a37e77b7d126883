import { VirtualTimeScheduler } from 'rxjs';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Faults } from '../../server/remote/faults.js';
import { StateSaver } from '../../server/remote/state-saver.js';
import { StateFile } from '../../server/remote/state-file.js';

let saver, faults, restored, answer, write;

/** What a call gives once the disk has timed out. */
async function afterWaiting(call: Promise<unknown>) {
  const outcome = call.catch((error) => error.message);
  await vi.advanceTimersByTimeAsync(10_000);
  return outcome;
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void (vi.useRealTimers(), vi.restoreAllMocks()));
  const hanging = new Promise((resolve) => (answer = resolve));
  vi.spyOn(StateFile.prototype, 'readIfNew').mockReturnValueOnce(hanging).mockResolvedValue({});
  write = vi.spyOn(StateFile.prototype, 'write').mockResolvedValue();
  [faults, restored] = [new Faults(() => undefined), []];
  const sign = { current: () => ({}), restore: async (saved) => void restored.push(saved) };
  saver = new StateSaver('state.json', sign, faults, new VirtualTimeScheduler());
});

it('a disk that hangs at the start is reported, and what it gives later is taken on before a save', async () => {
  expect(await afterWaiting(saver.open())).toBeUndefined();
  expect(faults.all).toEqual([expect.stringContaining('has not answered')]);
  const saving = saver.save();
  answer({ saved: 'the state' });
  await saving;
  expect([restored, faults.all]).toEqual([['the state'], []]);
});

it('saves on a disk that hangs are refused in time, and do not pile up', async () => {
  for (let count = 0; count < 5; count++)
    expect(await afterWaiting(saver.save())).toContain('has not answered');
  answer({});
  await saver.save();
  expect([write.mock.calls.length, faults.all]).toEqual([2, []]);
});
