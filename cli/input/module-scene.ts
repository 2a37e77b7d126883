import { resolve } from 'node:path';
import type { Subscription } from 'rxjs';
import * as effects from '../../effects/index.js';
import { decodeText } from '../../src/base/decode-text.js';
import { InputError, messageOf } from '../../src/base/errors.js';
import { fileReads, readSource } from '../../src/base/files.js';
import * as ledloom from '../../src/index.js';
import type { Effect, SceneInputs } from '../../src/index.js';
import { isEffect } from '../../src/timeline/effect/effect.js';
import { importAfresh } from './import-afresh.js';

/**
 * Runs a `.ts` or `.js` file afresh. Its default export is an effect, or a function that gives one. Its `dispose`,
 * if it exports one, runs when `owner` is unsubscribed.
 */
export async function loadModuleScene(
  file: string,
  inputs: SceneInputs,
  owner: Subscription,
): Promise<Effect> {
  const source = decodeText(await readSource(file, 16), file);
  const filename = resolve(file);
  const { createJiti } = await import('jiti');
  // The module gets this very ledloom and its RxJS, so it runs from any folder with nothing installed.
  const virtualModules = {
    ledloom,
    'ledloom/effects': effects,
    rxjs: await import('rxjs'),
  };
  const jiti = createJiti(filename, {
    virtualModules,
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
  });
  const reportImports = fileReads.hasSubscribers ? await importAfresh() : undefined;
  const cache = {};
  let scene: unknown;
  try {
    const exported = await jiti.evalModule(source, { filename, async: true, forceTranspile: true, cache });
    const { default: main, dispose } = (exported ?? {}) as { default?: unknown; dispose?: unknown };
    if (typeof dispose === 'function') owner.add(() => void Promise.resolve().then(dispose as () => unknown));
    scene = main ?? exported;
    if (typeof scene === 'function') {
      // An effect's factory would take them for options, and so might a function whose parameters have defaults.
      const takesInputs = scene.length > 0 && !('definition' in scene);
      scene = (scene as (inputs?: SceneInputs) => unknown)(takesInputs ? inputs : undefined);
    }
    scene = await scene;
  } catch (cause) {
    throw explain(cause, file, filename);
  } finally {
    for (const imported of Object.keys(cache)) fileReads.publish(imported);
    reportImports?.();
  }
  if (isEffect(scene)) return scene;
  throw new InputError(
    `${file}: its default export is not an effect. End it with "export default stack(…)".`,
  );
}

function explain(cause: unknown, file: string, filename: string): InputError {
  if (cause instanceof InputError && cause.where) return cause;
  const trail = cause instanceof Error ? `${cause.message}\n${cause.stack}` : '';
  const line = /^:(\d+)/.exec(trail.split(filename).find((part) => /^:\d/.test(part)) ?? '')?.[1];
  const [problem] = messageOf(cause).replaceAll(`${filename}: `, '').split('\n');
  return new InputError(problem.trim(), { where: line ? `${file}:${line}` : file, cause });
}
