import type { SendOptions } from '../network/out/send-options.js';
import { Sender } from '../network/out/sender.js';
import { universesOf } from '../network/stream-url.js';
import type { Output } from './output.js';

/** FPP forgets a picture after a second, and a lost packet should be made up for well before that. */
const KEEP_ALIVE = 200;

/** Another host as an output. */
export function hostOutput(options: SendOptions): Output {
  const { send, color, levels, offset, length, channelsPerUniverse } = options;
  if (send.protocol === 'sacn') universesOf(send, offset, length, channelsPerUniverse ?? 510);
  let sender: Sender | undefined;
  let darkRepeats: NodeJS.Timeout | undefined;
  const repeatDark = (): void => {
    sender?.show(new Uint8Array(length));
    sender?.latch();
  };
  return {
    name: send.href,
    color,
    levels,
    keepAlive: KEEP_ALIVE,
    open() {
      sender = new Sender(options);
    },
    show: (bytes) => sender?.show(bytes),
    latch: () => sender?.latch(),
    // Left in silence, WLED goes back to an effect of its own. It counts real time, whatever the display's clock.
    setAsleep(isAsleep) {
      clearInterval(darkRepeats);
      darkRepeats = isAsleep ? setInterval(repeatDark, KEEP_ALIVE).unref() : undefined;
    },
    close() {
      clearInterval(darkRepeats);
      return sender?.close();
    },
    trouble: () => sender?.trouble,
    examine: async () => sender?.examine(),
  };
}
