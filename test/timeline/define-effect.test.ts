import { defineEffect } from 'ledloom';
import { fire, text } from 'ledloom/effects';
import { expect, it } from 'vitest';

const load = () => ({ draw() {} });

it.each([
  [undefined, 'needs a name, options and load'],
  [{ name: 'dot', load }, 'options: {}'],
  [{ name: 'dot', options: {} }, 'needs a name, options and load'],
  [{ name: 'dot', options: { size: 3 }, load }, 'The option "size" of "dot" has no kind'],
])('refuses the definition %o', (definition, message) => {
  expect(() => defineEffect(definition as never)).toThrow(message);
});

it("points a layer's option on an effect to layer()", () => {
  expect(() => fire({ speed: 2 } as never)).toThrow('Write layer(fire(…), { speed: … })');
  expect(() => text('Hi', { duration: 100 } as never)).toThrow('Write layer(text(…), { duration: … })');
  expect(() => text('Hi', { speed: 2 })).not.toThrow();
});
