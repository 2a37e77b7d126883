import { checkFields, isPlainObject, pick } from '../../src/options/fields.js';
import { number } from '../../src/options/numbers.js';
import { choice } from '../../src/options/scalars.js';
import { READY_EFFECTS } from '../show.js';
import { type ApiState, INPUT } from '../remote/remote.js';
import { readRequest } from '../remote/requests.js';

// A sign as a light of Home Assistant's JSON schema.

/** Home Assistant's name for "no effect". The sign then shows its own scene. */
const NO_EFFECT = 'off';

/** The effects that the light offers: those that need no input from the user, such as a text or a file. */
export const EFFECT_LIST = [
  NO_EFFECT,
  ...READY_EFFECTS.filter(({ example }) => !example).map(({ name }) => name),
];

export function lightStateOf({ on, brightness, effect }: ApiState): object {
  // Home Assistant ignores a reported brightness of 0.
  return {
    state: on ? 'ON' : 'OFF',
    color_mode: 'brightness',
    brightness: Math.max(1, Math.round(255 * brightness)),
    effect: effect === INPUT ? NO_EFFECT : effect,
  };
}

const lightFields = {
  state: choice(['ON', 'OFF']),
  brightness: number({ min: 0, max: 255 }).optional(),
  effect: choice(EFFECT_LIST).optional(),
};

/** Converts a light command to a body of `PATCH /api/display`. Keys that the light does not offer are ignored. */
export function displayBodyOf(command: unknown): object {
  const known = isPlainObject(command) ? pick(lightFields, command) : command;
  const { state, brightness, effect } = checkFields(
    lightFields,
    readRequest(lightFields, known, 'light'),
    'light',
  );
  return {
    on: state === 'ON',
    brightness: brightness === undefined ? null : brightness / 255,
    effect: effect === NO_EFFECT ? INPUT : (effect ?? null),
  };
}
