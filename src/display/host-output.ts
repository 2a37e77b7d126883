import type { SendOptions } from '../network/out/send-options.js';
import type { Sender } from '../network/out/sender.js';
import { universesOf } from '../network/stream-url.js';
import type { Output } from './output.js';

/** FPP forgets a picture after a second, and a lost packet should be made up for well before that. */
const KEEP_ALIVE = 200;

/** Another host as an output. The network's code is loaded only when it is opened. */
export function hostOutput(options: SendOptions): Output {
  const { send, color, levels, offset, length, channelsPerUniverse } = options;
  if (send.protocol === 'sacn') universesOf(send, offset, length, channelsPerUniverse ?? 510);
  let sender: Sender | undefined;
  return {
    name: send.href,
    color,
    levels,
    keepAlive: KEEP_ALIVE,
    open: async () => (sender = new (await import('../network/out/sender.js')).Sender(options)),
    show: (bytes) => sender?.show(bytes),
    latch: () => sender?.latch(),
    close: () => sender?.close(),
    trouble: () => sender?.trouble,
    examine: async () => sender?.examine(),
  };
}
