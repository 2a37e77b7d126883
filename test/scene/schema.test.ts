import { readFileSync, readdirSync } from 'node:fs';
import { Ajv } from 'ajv';
import { builtInEffects } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { displaySchema, sceneSchema } from '../../src/scene/json-schema.js';

const ajv = new Ajv({ strict: false });
const validators = { scene: ajv.compile(sceneSchema(builtInEffects)), display: ajv.compile(displaySchema()) };

it.each(readdirSync('test/stored').filter((name) => name.endsWith('.yaml')))('accepts %s', (name) => {
  const [kind] = name.split('-');
  validators[kind](parse(readFileSync(`test/stored/${name}`, 'utf8'), { merge: true }));
  expect(validators[kind].errors).toBeNull();
});

it.each([
  ['scene', 'layers: [{ effect: plasm }]'],
  ['scene', 'layers: [{ effect: solid, colr: red }]'],
  ['scene', 'layers: [{ effect: solid, duration: 3 }]'],
  ['scene', 'layers: [{ effect: image }]'],
  ['display', 'tiles: [{ chip: tm2623, sync: master }]'],
  ['display', 'tiles: [{ chip: tm2673, rotate: 45 }]'],
] as const)('flags the %s %s', (kind, content) => {
  expect(validators[kind](parse(content))).toBe(false);
});
