import { isUtf8 } from 'node:buffer';
import { message } from '../../effects/index.js';
import { firstLineOf } from '../../src/base/errors.js';
import { type Effect, InputError } from '../../src/index.js';
import { type Fields, type Inputs, isPlainObject, readFields } from '../../src/options/fields.js';
import { optionOf, refuse } from '../../src/options/option.js';
import { text } from '../../src/options/scalars.js';
import type { Written } from '../../src/options/written.js';
import { notificationFields, pageFields, powerFields } from '../../src/sign/sign.js';
import { requestedLayer, writtenJson } from '../requested-layer.js';

// The bodies of the API. They are read as scene files are, and the OpenAPI file is made from the same fields.

const anyLayer = optionOf<Written>({
  expects: 'a layer',
  schema: { type: ['object', 'string'] },
  check: (input) => input as Written,
  read: (written) => written,
});

const contentFields = {
  ...message.definition.options,
  layer: anyLayer.optional().about('In place of those three: any layer, as in a scene file.'),
};

export const BODIES = {
  display: {
    ...powerFields,
    effect: text().optional().about('A built-in effect in place of the input, or "input" for that again.'),
  },
  notification: { ...contentFields, ...notificationFields },
  page: { ...contentFields, ...pageFields },
};

export function readRequest<F extends Fields>(fields: F, body: unknown, owner: string): Inputs<F> {
  if (!isPlainObject(body)) refuse('The body', 'a JSON object', body);
  return readFields(fields, writtenJson(body), owner);
}

export function effectOf(
  { layer: written, ...plain }: Inputs<typeof contentFields>,
  assets: string | undefined,
): Effect {
  if (!written) {
    const name = [plain.text, plain.icon, (plain.text ?? plain.icon) ? 'message' : 'color'].find(
      (each) => typeof each === 'string' && each !== '',
    );
    return { ...message(plain), name: (name as string).slice(0, 40) };
  }
  const [stray] = Object.keys(plain);
  if (stray)
    throw new InputError('It cannot stand beside a layer. Move it into the layer.', { where: stray });
  return requestedLayer(written, assets);
}

export function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(textIn(body));
  } catch (error) {
    throw error instanceof SyntaxError
      ? new InputError(
          `The body is not JSON: ${firstLineOf(error)}. Send an object, with its names and text in double quotes.`,
        )
      : error;
  }
}

/** The start of an object, even one whose quotes a shell has eaten. */
const MEANT_AS_JSON = /^\s*\{\s*(["'}]|(text|icon|color|layer)\s*:)/;

/** A notification may be plain text. Unless its sender says which it is, its start decides. */
export function parseNotification(body: Buffer, type = ''): unknown {
  const words = textIn(body);
  const isJson = /json/i.test(type) || (!/^text\/plain/i.test(type) && MEANT_AS_JSON.test(words));
  const content = isJson ? parseJson(body) : words.trim();
  return typeof content === 'string' ? { text: content } : content;
}

function textIn(body: Buffer): string {
  if (!isUtf8(body)) throw new InputError('The body is not UTF-8. Send it in that encoding.');
  return new TextDecoder().decode(body);
}
