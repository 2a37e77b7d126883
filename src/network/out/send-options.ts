import type { Values } from '../../options/fields.js';
import { number } from '../../options/numbers.js';
import { boolean } from '../../options/scalars.js';
import { channelFields, streamUrl } from '../stream-url.js';

export const sendFields = {
  send: streamUrl.about('Where its pixels go.'),
  color: boolean().default(true).about('Whether a pixel is three channels, or one.'),
  ...channelFields,
  priority: number({ whole: true, min: 0, max: 200 })
    .default(100)
    .about('For sACN: of several senders, the highest wins.'),
};

export type SendOptions = Values<typeof sendFields> & {
  /** The number of bytes in a picture. */
  readonly length: number;
};
