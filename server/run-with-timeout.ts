import { createRequire } from 'node:module';
import { Script, createContext } from 'node:vm';

export class TimeoutError extends Error {}

const sandbox: { work?: () => unknown } = createContext({});
const call = new Script('work()');
const { cache } = createRequire(import.meta.url);

/** A script's timeout also stops what the script calls, which is the only way to end a loop from outside it. */
export function runWithTimeout<T>(work: () => T, milliseconds: number): T {
  const importing = unloadedModules();
  sandbox.work = work;
  try {
    return call.runInContext(sandbox, { timeout: Math.ceil(milliseconds) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    // Work that is cut off runs no `finally`, so a library that it was loading would stay in the cache, half made.
    for (const file of unloadedModules()) if (!importing.includes(file)) delete cache[file];
    throw new TimeoutError();
  } finally {
    sandbox.work = undefined;
  }
}

/** Those of an `import()` that is under way are among them, and Node needs to find those again. */
function unloadedModules(): string[] {
  return Object.keys(cache).filter((file) => cache[file]?.loaded === false);
}
