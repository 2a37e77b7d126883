import { checkFields, isPlainObject, pick } from '../../src/options/fields.js';
import { number } from '../../src/options/numbers.js';
import { choice, text } from '../../src/options/scalars.js';
import { READY_EFFECTS } from '../show.js';
import { type ApiState, INPUT } from './remote.js';
import { readRequest } from './requests.js';

// Home Assistant's MQTT discovery, as its documentation has it.

export const BIRTH_TOPIC = 'homeassistant/status';

export function discoveryTopic(name: string): string {
  return `homeassistant/device/ledloom-${name}/config`;
}

/** One device, with a light, a notify entity and a problem sensor. `base` ends in a slash. */
export function discoveryOf(name: string, base: string, model: string, version: string): object {
  const id = `ledloom-${name}`;
  return {
    device: { identifiers: [id], name, manufacturer: 'ledloom', model, sw_version: version },
    origin: { name: 'ledloom', sw_version: version },
    availability_topic: `${base}availability`,
    components: {
      light: {
        platform: 'light',
        unique_id: `${id}-light`,
        name: null,
        schema: 'json',
        command_topic: `${base}light`,
        state_topic: `${base}light/state`,
        supported_color_modes: ['brightness'],
        effect: true,
        effect_list: [INPUT, ...READY_EFFECTS.map((effect) => effect.name)],
        flash: false,
        transition: false,
      },
      notify: {
        platform: 'notify',
        unique_id: `${id}-notify`,
        name: 'Notification',
        command_topic: `${base}notifications`,
      },
      problem: {
        platform: 'binary_sensor',
        unique_id: `${id}-problem`,
        name: 'Problem',
        device_class: 'problem',
        entity_category: 'diagnostic',
        state_topic: `${base}problem`,
      },
    },
  };
}

export function lightStateOf({ on, brightness, effect }: ApiState): object {
  // A reported 0 would be ignored.
  return {
    state: on ? 'ON' : 'OFF',
    color_mode: 'brightness',
    brightness: Math.max(1, Math.round(255 * brightness)),
    effect,
  };
}

const lightFields = {
  state: choice(['ON', 'OFF']),
  brightness: number({ min: 0, max: 255 }).optional(),
  effect: text().optional(),
};

/** A light's command as a body for the display. Keys that we do not offer are passed over. */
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
    effect: effect ?? null,
  };
}
