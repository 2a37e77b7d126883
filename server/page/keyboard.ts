import type { StateMessage } from '../protocol.js';
import { byId } from './dom.js';
import { clearLoop } from './loop-range.js';
import { send } from './requests.js';
import { loopAtPlayhead, skip, step, togglePlay } from './timeline.js';

const TIMELINE_KEYS = new Map<string, (frames: number) => void>([
  ['ArrowLeft', (frames) => step(-frames)],
  ['ArrowRight', step],
  ['Home', () => send({ type: 'seek', value: 0 })],
  [',', () => skip(-1)],
  ['.', () => skip(1)],
  ['i', () => loopAtPlayhead(0)],
  ['o', () => loopAtPlayhead(1)],
  ['x', clearLoop],
]);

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
  else if (hasTimeline && TIMELINE_KEYS.has(key)) TIMELINE_KEYS.get(key)?.(shiftKey ? 10 : 1);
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
