import type { IncomingMessage } from 'node:http';
import { Refusal, readBody } from './guard.js';
import type { Command } from './protocol.js';

/** The type of each command's value. */
const COMMANDS: Readonly<Record<Command['type'], string>> = {
  input: 'undefined',
  key: 'string',
  values: 'object',
  effect: 'string',
  play: 'undefined',
  pause: 'undefined',
  step: 'number',
  seek: 'number',
  rate: 'number',
  loop: 'object',
  mute: 'number',
  solo: 'number',
  speed: 'number',
  chip: 'string',
  overload: 'string',
  rgb: 'boolean',
};

export const NOT_A_COMMAND = 'That is not a command. Reload the page.';

export async function readCommand(request: IncomingMessage): Promise<Command> {
  const body = await readBody(request, 1024);
  try {
    const command = JSON.parse(body.toString()) as Command & { value?: unknown };
    if (typeof command.value === COMMANDS[command.type]) return command;
  } catch {
    // Invalid JSON gets the same refusal as any other bad command.
  }
  throw new Refusal(400, NOT_A_COMMAND);
}
