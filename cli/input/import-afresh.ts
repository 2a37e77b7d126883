import { createRequire, register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { fileReads } from '../../src/base/files.js';

// Node keeps a module for good, by its URL. So the user's own get a new URL for each load, and are told of.
const HOOKS = `
  let shared;
  export const initialize = (data) => void (shared = data);
  export async function resolve(specifier, context, next) {
    const found = await next(specifier, context);
    const { url } = found;
    if (!url.startsWith('file:') || url.includes('/node_modules/') || url.startsWith(shared.own)) return found;
    shared.port.postMessage(url);
    return { ...found, url: url.split('?')[0] + '?load=' + Atomics.load(shared.loads, 0) };
  }
`;

const OWN_FOLDER = new URL('.', import.meta.url).href;
const loads = new Int32Array(new SharedArrayBuffer(4));
let imports: MessagePort | undefined;

function installHooks(): MessagePort {
  const { port1, port2: port } = new MessageChannel();
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, {
    data: { port, loads, own: OWN_FOLDER },
    transferList: [port],
  });
  return port1;
}

/**
 * Forgets the user's files that jiti leaves to Node, such as `.mjs`, `.cjs` and JSON. What it returns tells
 * `fileReads` of those that have been loaded since.
 */
export function importAfresh(): () => void {
  const { cache } = createRequire(import.meta.url);
  const required = (): string[] =>
    Object.keys(cache).filter(
      (file) => !/[/\\]node_modules[/\\]/.test(file) && !pathToFileURL(file).href.startsWith(OWN_FOLDER),
    );
  const port = (imports ??= installHooks());
  Atomics.add(loads, 0, 1);
  for (const file of required()) delete cache[file];
  return () => {
    for (const file of required()) fileReads.publish(file);
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      fileReads.publish(fileURLToPath(next.message as string));
  };
}
