export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

/** Strings become text nodes. Nothing on this page is ever parsed as markup, so a scene's names cannot be. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const shownFrom = new WeakMap<HTMLElement, string>();

/** Rebuilds a container's children when its data has changed, keeping the keyboard's place among them. */
export function rebuild(container: HTMLElement, data: unknown, children: () => Node[]): void {
  const key = JSON.stringify(data);
  if (shownFrom.get(container) === key) return;
  shownFrom.set(container, key);
  const focusable = (): HTMLElement[] => Array.from(container.querySelectorAll('button, [tabindex]'));
  const place = focusable().indexOf(document.activeElement as HTMLElement);
  container.replaceChildren(...children());
  if (place >= 0) focusable().at(place)?.focus();
}

export function themeColor(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener('click', action);
}

export function button(label: string, attributes: Record<string, string>, action: () => void): HTMLElement {
  const made = element('button', attributes, label);
  made.addEventListener('click', action);
  return made;
}

export function setPressed(id: string, pressed: boolean): void {
  byId(id).setAttribute('aria-pressed', String(pressed));
}

export function isPressed(id: string): boolean {
  return byId(id).getAttribute('aria-pressed') === 'true';
}

export function choiceOf(value: string, label = value): HTMLElement {
  return element('option', { value }, label);
}

/** A name and its inputs. The name is the label of the first. */
export function fieldRow(name: string, id: string, inputs: readonly HTMLElement[]): HTMLElement {
  inputs[0].id = id;
  return element(
    'div',
    { class: 'field' },
    element('label', { for: id }, name),
    element('span', { class: 'line' }, ...inputs),
  );
}

/** Leaves alone what the user is in the middle of. */
export function showValue(input: HTMLInputElement | HTMLSelectElement, value: string): void {
  if (document.activeElement !== input || !document.hasFocus()) input.value = value;
}
