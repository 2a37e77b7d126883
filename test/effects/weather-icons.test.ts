import { Ajv } from 'ajv';
import { type Effect, iconPicture } from 'ledloom';
import { builtInEffects, icon, text } from 'ledloom/effects';
import { of } from 'rxjs';
import { expect, it } from 'vitest';
import { sceneSchema } from '../../src/scene/json-schema.js';
import { staged } from '../support/stage.js';

const isScene = new Ajv({ strict: false }).compile(sceneSchema(builtInEffects));
const lightOf = async (effect: Effect) => (await staged(effect, 8, 8, true)).frame().data;

// The ATTR_CONDITION_* of Home Assistant's weather component.
it.each([
  ['clear-night', 'moon'],
  ['cloudy', 'cloud'],
  ['exceptional', 'warning'],
  ['fog', 'fog'],
  ['hail', 'hail'],
  ['lightning', 'storm'],
  ['lightning-rainy', 'rainstorm'],
  ['partlycloudy', 'partlyCloudy'],
  ['pouring', 'pouring'],
  ['rainy', 'rain'],
  ['snowy', 'snow'],
  ['snowy-rainy', 'sleet'],
  ['sunny', 'sun'],
  ['windy', 'wind'],
  ['windy-variant', 'wind'],
])('%s is the icon %s: fixed, live, in a span and to the schema', async (condition, name) => {
  expect(await lightOf(icon(condition))).toEqual(await lightOf(icon(name)));
  expect(await lightOf(icon(of(condition)))).toEqual(await lightOf(icon(name)));
  expect(await lightOf(text([{ icon: condition }]))).toEqual(await lightOf(text([{ icon: name }])));
  const layers = [
    { effect: 'message', icon: condition },
    { effect: 'text', text: [{ icon: condition }] },
  ];
  expect(isScene({ layers })).toBe(true);
});

it('an unknown name gets the nearest, and never the whole list', () => {
  for (const use of [icon, (name: string) => iconPicture(name, { width: 8, height: 8 })]) {
    expect(() => use('snowy-rain')).toThrow(/^.{0,80}Did you mean "snowy-rainy"\?$/);
    expect(() => use('xylophone')).toThrow(/^.{0,80}such as bell.{0,60}$/);
  }
  expect(isScene({ layers: [{ effect: 'icon', icon: 'xylophone' }] })).toBe(false);
});
