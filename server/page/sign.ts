import type { RemoteState } from '../protocol.js';
import {
  button,
  byId,
  choiceOf,
  element,
  isPressed,
  onClick,
  rebuild,
  setPressed,
  showValue,
} from './dom.js';
import { call } from './requests.js';

const brightness = byId<HTMLInputElement>('brightness');
const form = byId<HTMLFormElement>('message');
let waking: readonly number[] = [];

export function showSign({ on, icons, queue, pages, ...state }: RemoteState): void {
  waking = state.waking;
  setPressed('power', on);
  byId('power').textContent = on ? 'On' : 'Off';
  showValue(brightness, String(state.brightness));
  rebuild(byId('icon'), icons, () => [choiceOf('', 'no icon'), ...icons.map((icon) => choiceOf(icon))]);
  rebuild(byId('queue'), queue, () =>
    queue.map(({ id, name }, place) => itemOf(name, place === 0, 'Dismiss', `api/notifications/${id}`)),
  );
  rebuild(byId('pages'), pages, () =>
    pages.map(({ name, showing, pinned = false }) => {
      const pin = button('Pin', { 'aria-label': `Pin ${name}`, 'aria-pressed': String(pinned) }, () =>
        call('PATCH', 'api/display', pinned ? { pinned: false } : { page: name, pinned: true }),
      );
      return itemOf(name, showing, 'Remove', `api/pages/${encodeURIComponent(name)}`, pin);
    }),
  );
}

function itemOf(
  name: string,
  isShowing: boolean,
  verb: string,
  path: string,
  ...more: HTMLElement[]
): HTMLElement {
  const remove = button(verb, { 'aria-label': `${verb} ${name}` }, () => call('DELETE', path));
  return element('li', { 'aria-current': String(isShowing) }, element('span', {}, name), ...more, remove);
}

onClick('power', () => {
  const on = !isPressed('power');
  call('PATCH', 'api/display', { on });
  // They would keep the sign lit, and the switch on.
  if (!on) for (const id of waking) call('DELETE', `api/notifications/${id}`);
});
brightness.addEventListener('input', () =>
  call('PATCH', 'api/display', { brightness: brightness.valueAsNumber }, { replaces: brightness }),
);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  const { text, icon, color } = Object.fromEntries(
    new FormData(form) as unknown as Iterable<[string, string]>,
  );
  // White is the picker's start, and would take an icon's own colours away.
  const content = { text: text || null, icon: icon || null, color: color === '#ffffff' ? null : color };
  const name = (text.match(/[\p{L}\p{N}]+/gu)?.join(' ') ?? (icon || 'color')).slice(0, 32).trim();
  if (event.submitter?.getAttribute('name') === 'page')
    call('PUT', `api/pages/${encodeURIComponent(name)}`, content, { field: form });
  else call('POST', 'api/notifications', { ...content, wake: true }, { field: form });
});
