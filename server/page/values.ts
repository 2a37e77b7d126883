import type { CommonState } from '../protocol.js';
import { byId, element, rebuild, showValue } from './dom.js';
import { send } from './requests.js';

const NONE = 'The scene declares no values. Add some, as in "values: { temp: 21.5 }", and they appear here.';

export function showValues({ values }: CommonState): void {
  const names = Object.keys(values);
  rebuild(byId('values'), names, () =>
    names.length > 0 ? names.map(rowOf) : [element('p', { class: 'caption' }, NONE)],
  );
  for (const input of Array.from(byId('values').querySelectorAll('input'))) {
    const value = values[input.name];
    showValue(input, typeof value === 'object' ? `[${value.join(', ')}]` : String(value));
  }
}

function rowOf(name: string): HTMLElement {
  const input = element('input', { name });
  input.addEventListener('change', () => {
    const list = /^\s*\[([-+.,\d\s]*)\]\s*$/.exec(input.value)?.[1];
    send({ type: 'values', value: { [name]: list?.split(',').map(Number) ?? input.value } });
  });
  return element('label', { class: 'field' }, name, input);
}
