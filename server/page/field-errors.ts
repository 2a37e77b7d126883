import { element } from './dom.js';

let errorsMade = 0;

/** Puts a refusal under the row or the form that it is about, or takes that away. */
export function showFieldError(field: HTMLElement, message: string | undefined): void {
  field.querySelector('.error')?.remove();
  const inputs = Array.from(field.querySelectorAll('input, select'));
  for (const input of inputs) {
    input.removeAttribute('aria-invalid');
    input.removeAttribute('aria-describedby');
  }
  if (message === undefined) return;
  errorsMade++;
  const note = element('p', { id: `error-${errorsMade}`, class: 'error', role: 'alert' }, message);
  field.append(note);
  inputs.at(0)?.setAttribute('aria-invalid', 'true');
  inputs.at(0)?.setAttribute('aria-describedby', note.id);
  note.scrollIntoView({ block: 'nearest' });
}

/** What was refused stays in its field, to be mended. */
export function hasError(inField: Element): boolean {
  return Boolean(inField.closest('.field')?.querySelector('.error'));
}
