import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Overrun, SharedBudget, limitsForThisMachine } from '../../server/budget.js';
import { scratch } from '../support/scratch.js';

it('work that is cut off leaves no library half loaded, and spares one that is being imported', () => {
  const require = createRequire(import.meta.url);
  const library = join(
    scratch({ 'slow.cjs': 'while (globalThis.isSlow); exports.isWhole = true;' }),
    'slow.cjs',
  );
  require.cache.importing = { loaded: false };
  onTestFinished(() => void delete require.cache.importing);
  const budget = new SharedBudget({ ...limitsForThisMachine(), longestHold: 200 });

  globalThis.isSlow = true;
  expect(() => budget.limitTime('A frame', () => require(library))).toThrow(Overrun);
  delete globalThis.isSlow;
  expect([require(library).isWhole, require.cache.importing]).toEqual([true, { loaded: false }]);
});
