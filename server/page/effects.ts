import type { CommonState, Control } from '../protocol.js';
import { button, byId, choiceOf, element, onClick, rebuild, showValue } from './dom.js';
import { send } from './requests.js';

type Field = HTMLInputElement | HTMLSelectElement;

/** A range wider than this is easier to type into. */
const WIDEST_SLIDER = 300;

let chosen: CommonState['options'] = {};

export function showEffects({ effect, effects, controls, options, yaml, showsInput }: CommonState): void {
  chosen = options;
  rebuild(byId('effects'), [effects, effect], () =>
    effects.map(({ name, about }) =>
      button(name, { title: about, 'aria-pressed': String(name === effect) }, () =>
        send({ type: 'effect', value: name }),
      ),
    ),
  );
  rebuild(byId('controls'), [effect, controls], () =>
    controls.map((control) => rowOf(control, effect ?? '')),
  );
  for (const field of Array.from(byId('controls').querySelectorAll<Field>('[name]')))
    showValue(field, options[field.name] ?? field.dataset.unset ?? '');
  byId('code').hidden = yaml === '';
  byId('yaml').textContent = yaml;
  byId('input').hidden = showsInput;
}

function rowOf(control: Control, effect: string): HTMLElement {
  const { name, about } = control;
  const set = (value: string): void => {
    chosen = Object.fromEntries(
      Object.entries({ ...chosen, [name]: value }).filter(([, text]) => text !== ''),
    );
    send({ type: 'effect', value: effect, options: chosen });
  };
  const fields = fieldsOf(control);
  for (const field of fields) field.addEventListener('change', () => set(field.value));
  return element(
    'label',
    { class: 'field', title: about },
    name,
    element('span', { class: 'line' }, ...fields),
  );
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
    placeholder: usual,
    inputmode: kind === 'number' ? 'decimal' : 'text',
  });
  if (kind === 'color')
    return [typed, element('input', { type: 'color', value: '#ffffff', 'aria-label': `Pick ${name}` })];
  if (min === undefined || max === undefined || max - min > WIDEST_SLIDER) return [typed];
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
