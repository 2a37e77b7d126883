import { count, listOf } from '../../src/base/words.js';
import { InputError } from '../../src/index.js';
import { isPlainObject } from '../../src/options/fields.js';
import { parseBareValue, parseContent, parseJson } from '../remote/bodies.js';
import type { Remote } from '../remote/remote.js';
import { REQUEST_LIMITS } from '../requested-layer.js';
import { displayBodyOf } from './light.js';

const COMMAND_TOPICS = [
  'display',
  'values',
  'values/+',
  'notifications',
  'notifications/+',
  'pages/+',
  'light',
];
export const PUBLISHED_TOPICS = [
  'state',
  'light/state',
  'values/+/state',
  'problem',
  'availability',
  'error',
];

/** A message on the topic `ledloom/ADDRESSEE/COMMAND/NAME`. */
export interface Message {
  readonly topic: string;
  readonly addressee: string;
  readonly command: string;
  readonly name: string | undefined;
  /** What follows the addressee, with a + in place of a name. */
  readonly pattern: string;
  readonly payload: Buffer;
}

export function messageOf(topic: string, payload: Buffer): Message {
  const [, addressee, ...tail] = topic.split('/');
  const pattern = tail.map((part, index) => (index === 1 && tail[0] !== 'light' ? '+' : part)).join('/');
  // A message may wait in a queue. Of an oversized one, copy only enough for `checkMessage` to refuse it.
  const limit = REQUEST_LIMITS.bytes;
  const kept = payload.length > limit ? Buffer.from(payload.subarray(0, limit + 1)) : payload;
  return { topic, addressee, command: tail[0], name: tail.at(1), pattern, payload: kept };
}

export function checkMessage({ pattern, payload }: Message): void {
  if (!COMMAND_TOPICS.includes(pattern))
    throw new InputError(
      `That is no topic of a sign. End it in ${listOf(COMMAND_TOPICS).replaceAll('+', 'NAME')}.`,
    );
  if (payload.length > REQUEST_LIMITS.bytes)
    throw new InputError(`That is over the limit of ${count(REQUEST_LIMITS.bytes, 'byte')}. Send less.`);
}

export async function obey(
  remote: Remote,
  { command, name, payload }: Message,
  isReplayed: boolean,
): Promise<unknown> {
  const isEmpty = payload.length === 0;
  if (command === 'pages' && name !== undefined)
    return isEmpty ? remote.removePage(name) : remote.setPage(name, parseContent(payload), { isReplayed });
  if (command === 'notifications') {
    if (isEmpty) return remote.sign.dismiss(name);
    const body = parseContent(payload);
    return remote.notify(name !== undefined && isPlainObject(body) ? { ...body, name } : body);
  }
  // An empty message only clears a retained one, and is no command.
  if (isEmpty) return;
  if (name !== undefined) return remote.setValues({ [name]: parseBareValue(payload) });
  const body = parseJson(payload);
  return command === 'values'
    ? remote.setValues(body)
    : remote.setDisplay(command === 'light' ? displayBodyOf(body) : body);
}
