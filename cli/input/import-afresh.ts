import Module, { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { fileReads } from '../../src/base/files.js';

// Node caches an ES module permanently, by its URL, and jiti leaves plain ES modules to Node. So a resolve hook
// gives the user's own modules a new URL for each load, and reports their URLs through a message port.
const HOOKS = `
  let shared;
  export const initialize = (data) => void (shared = data);
  function renew(found) {
    const { url } = found;
    if (!url.startsWith('file:') || url.includes('/node_modules/') || url.startsWith(shared.own)) return found;
    shared.port.postMessage(url);
    return { ...found, url: url.split('?')[0] + '?load=' + Atomics.load(shared.loads, 0) };
  }
  export function resolve(specifier, context, next) {
    const found = next(specifier, context);
    if (found instanceof Promise) return found.then(renew);
    return [...context.conditions].includes('import') ? renew(found) : found;
  }
`;
const HOOKS_URL = `data:text/javascript,${encodeURIComponent(HOOKS)}`;

interface Hooks {
  initialize(data: object): void;
}

const OWN_FOLDER = new URL('.', import.meta.url).href;
const loads = new Int32Array(new SharedArrayBuffer(4));
let imports: MessagePort | undefined;

async function installHooks(): Promise<MessagePort> {
  const { port1, port2: port } = new MessageChannel();
  const data = { port, loads, own: OWN_FOLDER };
  // Node 26 deprecates `register`, and its successor `registerHooks` exists only from Node 22.15 on.
  const { registerHooks } = Module as { registerHooks?: (hooks: Hooks) => void };
  if (registerHooks) {
    const hooks = (await import(HOOKS_URL)) as Hooks;
    hooks.initialize(data);
    registerHooks(hooks);
  } else Module.register(HOOKS_URL, { data, transferList: [port] });
  return port1;
}

/**
 * Forgets the user's files that jiti leaves to Node, such as `.mjs`, `.cjs` and JSON. Returns a function that
 * publishes on `fileReads` those that have been loaded since.
 */
export async function importAfresh(): Promise<() => void> {
  const { cache } = createRequire(import.meta.url);
  const required = (): string[] =>
    Object.keys(cache).filter(
      (file) => !/[/\\]node_modules[/\\]/.test(file) && !pathToFileURL(file).href.startsWith(OWN_FOLDER),
    );
  const port = (imports ??= await installHooks());
  Atomics.add(loads, 0, 1);
  for (const file of required()) delete cache[file];
  return () => {
    for (const file of required()) fileReads.publish(file);
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      fileReads.publish(fileURLToPath(next.message as string));
  };
}
