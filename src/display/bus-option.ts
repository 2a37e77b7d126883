import { findName, suggest } from '../base/words.js';
import { checkBusObject } from '../bus/bus-object.js';
import type { Transport } from '../bus/transport.js';
import { number } from '../options/numbers.js';
import { optionOf, refuse, refuseIfLive, textOf } from '../options/option.js';

export const busNumber = number({ whole: true, min: 0, max: 2 ** 22 });

const BRIDGES = ['mcp2221'] as const;
const expects = `${busNumber.kind.expects}, or mcp2221`;

/** N of /dev/i2c-N, the name of a USB bridge, or in code a bus object. */
export const busOption = optionOf<number | Transport>({
  expects,
  schema: { anyOf: [busNumber.kind.schema, { enum: BRIDGES }] },
  check(input, name) {
    if (typeof input === 'string') {
      // The MCP2221A has the same protocol and USB IDs.
      if (findName(input, [...BRIDGES, 'mcp2221a'])) return 'mcp2221';
      return refuse(name, expects, input, suggest(input, BRIDGES, ''));
    }
    if (typeof input !== 'object' || input === null || Array.isArray(input))
      return busNumber.check(input, name);
    if (!('i2cWrite' in input)) refuseIfLive(name, input);
    return checkBusObject(input, name);
  },
  read(written, name) {
    const text = textOf(written, name, expects);
    return /^[-+.\d]/.test(text) ? busNumber.kind.read(written, name) : text;
  },
});
