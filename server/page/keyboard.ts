import type { StateMessage } from '../protocol.js';
import { byId } from './dom.js';
import { send } from './requests.js';
import { step, togglePlay } from './timeline.js';

function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof HTMLInputElement && !['range', 'color', 'file'].includes(target.type);
}

/** Says whether the key was taken. */
function obey({ key, target, shiftKey }: KeyboardEvent, state: StateMessage): boolean {
  const hasTimeline = 'span' in state;
  if (key === ' ' && hasTimeline) togglePlay();
  // These move by their own keys.
  else if (
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLInputElement && target.id !== 'scrubber')
  )
    return false;
  else if (key === 'Tab' || (key === 'Enter' && target instanceof HTMLButtonElement)) return false;
  else if (state.takesKeys && /^(.|Arrow\w+|Enter|Escape|Backspace)$/u.test(key))
    send({ type: 'key', value: key });
  else if (hasTimeline && /^Arrow(Left|Right)$/.test(key))
    step((key === 'ArrowLeft' ? -1 : 1) * (shiftKey ? 10 : 1));
  else if (hasTimeline && key === 'Home') send({ type: 'seek', value: 0 });
  else return false;
  return true;
}

export function followKeyboard(currentState: () => StateMessage | undefined): void {
  addEventListener('keydown', (event) => {
    const state = currentState();
    if (!state || event.altKey || event.ctrlKey || event.metaKey || isTyping(event)) return;
    if (obey(event, state)) event.preventDefault();
  });
  // Firefox presses a button when Space comes up.
  addEventListener('keyup', (event) => {
    if (event.key === ' ' && !isTyping(event) && 'span' in (currentState() ?? {})) event.preventDefault();
  });
  for (const key of Array.from(byId('keys').querySelectorAll('button')))
    key.addEventListener('click', () => send({ type: 'key', value: key.value }));
}
