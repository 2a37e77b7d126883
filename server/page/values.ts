import type { CommonState, ValueControl } from '../protocol.js';
import { byId, choiceOf, element, fieldRow, rebuild, showValue } from './dom.js';
import { hasError } from './field-errors.js';
import { send } from './requests.js';

type Value = CommonState['values'][string];

const NONE = 'The scene declares no values. Add some, as in "values: { temp: 21.5 }", and they appear here.';

let latest: CommonState['values'] = {};

export function showValues({ values, valueControls }: CommonState): void {
  latest = values;
  const panel = byId('values');
  const rows = (): HTMLElement[] =>
    Object.entries(valueControls).map(([name, control]) => rowOf(name, control));
  rebuild(panel, valueControls, () =>
    Object.keys(values).length > 0 ? rows() : [element('p', { class: 'caption' }, NONE)],
  );
  fillIn(panel);
}

function fillIn(part: HTMLElement): void {
  for (const field of Array.from(part.querySelectorAll<HTMLInputElement | HTMLSelectElement>('[name]')))
    if (!hasError(field)) show(field, latest[field.name]);
}

function show(field: HTMLInputElement | HTMLSelectElement, value: Value): void {
  const text = typeof value === 'object' ? `[${value.join(', ')}]` : String(value);
  if (field instanceof HTMLSelectElement) {
    // A value that matches no case is still the value.
    if (!Array.from(field.options).some((option) => option.value === text)) field.append(choiceOf(text));
    showValue(field, text);
  } else if (field.type === 'checkbox')
    field.checked = /^(true|yes|on)$/i.test(text) || Boolean(Number(text));
  else showValue(field, field.type === 'color' ? hexOf(value) : text);
}

/** A colour input takes only #rrggbb, and a canvas turns any CSS colour into that. */
function hexOf(value: Value): string {
  const context = element('canvas', {}).getContext('2d') as CanvasRenderingContext2D;
  const channels = typeof value === 'number' ? [value, value, value] : value;
  context.fillStyle = typeof channels === 'object' ? `rgb(${channels.join()})` : String(channels);
  return context.fillStyle;
}

function rowOf(name: string, control: ValueControl): HTMLElement {
  const set = (value: Value): void => {
    // Text that was refused gives way when the slider or the picker beside it is used.
    const onAccepted = hasError(row) ? () => fillIn(row) : undefined;
    send({ type: 'values', value: { [name]: value } }, { field: row, replaces: row, onAccepted });
  };
  const row = fieldRow(name, `value-${name}`, inputsOf(name, control, set));
  return row;
}

/** Each control but a list or a switch has a line of text beside it, for what it cannot reach. */
function inputsOf(name: string, control: ValueControl, set: (value: Value) => void): HTMLElement[] {
  const field = (
    attributes: Record<string, string>,
    event: string,
    read: (input: HTMLInputElement) => Value,
  ): HTMLElement => {
    const input = element('input', { name, 'aria-label': name, ...attributes });
    input.addEventListener(event, () => set(read(input)));
    return input;
  };
  const line = (attributes = {}): HTMLElement =>
    field(
      attributes,
      'change',
      ({ value }) => /^\s*\[([-+.,\d\s]*)\]\s*$/.exec(value)?.[1].split(',').map(Number) ?? value,
    );

  switch (control.kind) {
    case 'choice': {
      const list = element('select', { name }, ...control.choices.map((choice) => choiceOf(choice)));
      list.addEventListener('change', () => set(list.value));
      return [list];
    }
    case 'switch':
      return [field({ type: 'checkbox', role: 'switch' }, 'change', ({ checked }) => checked)];
    case 'range': {
      const range = {
        type: 'range',
        min: String(control.min),
        max: String(control.max),
        step: String(control.step),
      };
      return [line({ class: 'short' }), field(range, 'input', ({ value }) => Number(value))];
    }
    case 'color':
      return [line(), field({ type: 'color' }, 'input', ({ value }) => value)];
    default:
      return [line()];
  }
}
