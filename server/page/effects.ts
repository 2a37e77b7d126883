import type { Command, CommonState, Control } from '../protocol.js';
import { button, byId, choiceOf, element, fieldRow, onClick, rebuild, showValue } from './dom.js';
import { hasError } from './field-errors.js';
import { type PaletteField, paletteField } from './palette-field.js';
import { send } from './requests.js';

type Field = HTMLInputElement | HTMLSelectElement;

/** A range wider than this is easier to type into. */
const WIDEST_SLIDER = 300;

/** The options that the server has accepted. Each request changes one, so a refusal is about that one. */
let accepted: CommonState['options'] = {};
const paletteFields = new Map<string, PaletteField>();

export function showEffects(state: CommonState): void {
  const { effect, effects, controls, options, swatches, yaml, showsInput } = state;
  accepted = options;
  rebuild(byId('effects'), [effects, effect], () =>
    effects.map(({ name, about }) =>
      button(name, { title: about, 'aria-pressed': String(name === effect) }, () =>
        send({ type: 'effect', value: name }),
      ),
    ),
  );
  byId('about').textContent = effects.find(({ name }) => name === effect)?.about ?? '';
  rebuild(byId('controls'), [effect, controls], () => {
    paletteFields.clear();
    return controls.map((control) => rowOf(control, state));
  });
  for (const field of Array.from(byId('controls').querySelectorAll<Field>('[name]')))
    if (!hasError(field)) showValue(field, options[field.name] ?? field.dataset.unset ?? '');
  for (const picker of Array.from(byId('controls').querySelectorAll<Field>('[data-picks]'))) {
    const [color = '#ffffff'] = swatches[picker.dataset.picks ?? ''] ?? [];
    showValue(picker, color.slice(0, 7));
  }
  for (const [name, field] of paletteFields) field.show(options[name], swatches[name]);
  byId('code').hidden = yaml === '';
  byId('yaml').textContent = yaml;
  byId('input').hidden = showsInput;
}

function rowOf(control: Control, { effect = '', palettes }: CommonState): HTMLElement {
  const { name, about, kind } = control;
  const fields = fieldsOf(control);
  const row = fieldRow(name, `option-${name}`, fields);
  row.title = about;
  const set = (value: string): void => {
    let options = accepted;
    const command = (): Command => {
      options = Object.fromEntries(
        Object.entries({ ...accepted, [name]: value }).filter(([, text]) => text !== ''),
      );
      return { type: 'effect', value: effect, options };
    };
    fields[0].value = value;
    send(command, { field: row, replaces: row, onAccepted: () => (accepted = options) });
  };
  // A slider or a picker shows its result while it moves.
  for (const field of fields)
    field.addEventListener(['range', 'color'].includes(field.type) ? 'input' : 'change', () =>
      set(field.value),
    );
  if (kind === 'palette') {
    const palette = paletteField(control, palettes, set);
    paletteFields.set(name, palette);
    row.append(palette.element);
  }
  return row;
}

function fieldsOf({ name, kind, choices = [], min, max, isWhole, usual }: Control): Field[] {
  if (kind === 'choice')
    return [
      element(
        'select',
        { name },
        choiceOf('', usual ? `${usual} (default)` : ''),
        ...choices.map((each) => choiceOf(each)),
      ),
    ];
  const typed = element('input', {
    name,
    placeholder: usual || (kind === 'palette' ? 'a name, or [red, #fc0]' : ''),
    autocapitalize: 'off',
    spellcheck: 'false',
    inputmode: kind === 'number' ? 'decimal' : 'text',
  });
  if (kind === 'color')
    return [typed, element('input', { type: 'color', 'data-picks': name, 'aria-label': `Pick ${name}` })];
  if (kind === 'palette' || min === undefined || max === undefined || max - min > WIDEST_SLIDER)
    return [typed];
  const range = { min: String(min), max: String(max), step: isWhole ? '1' : '0.01', 'data-unset': usual };
  typed.className = 'short';
  return [typed, element('input', { type: 'range', name, 'aria-label': `Slide ${name}`, ...range })];
}

onClick('input', () => send({ type: 'input' }));
onClick('copy', () => {
  getSelection()?.selectAllChildren(byId('yaml'));
  // Over plain HTTP to another machine there is no clipboard, and the text is left selected.
  void (navigator.clipboard as Clipboard | undefined)?.writeText(byId('yaml').textContent);
});
