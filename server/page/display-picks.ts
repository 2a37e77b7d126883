import { type PreviewState, RING, WALL } from '../protocol.js';
import { byId, choiceOf, element, isPressed, onClick, rebuild, setPressed } from './dom.js';
import { send } from './requests.js';

const [chipMenu, speedMenu, overloadMenu] = ['chip', 'speed', 'overload'].map(byId<HTMLSelectElement>);

export function showPicks({
  chip,
  chips,
  boards,
  rgb,
  speed,
  speeds,
  overload,
  hardware,
}: PreviewState): void {
  const group = (label: string, names: readonly string[]): HTMLElement =>
    element('optgroup', { label }, ...names.map((name) => choiceOf(name)));
  rebuild(chipMenu, [chips, boards], () => [
    choiceOf('', 'display as started'),
    choiceOf(WALL, 'a wall of 16 tm2673'),
    choiceOf(RING, 'a tm1931 ring'),
    group('Chips', chips),
    group('Boards', boards),
  ]);
  rebuild(speedMenu, speeds, () => speeds.map((hertz) => choiceOf(String(hertz), `${hertz / 1000} kHz`)));
  Object.assign(chipMenu, { value: chip, disabled: hardware });
  Object.assign(speedMenu, { value: speed, disabled: hardware });
  overloadMenu.value = overload;
  Object.assign(byId('rgb'), {
    disabled: rgb === undefined,
    title: rgb === undefined ? 'Pick a chip first' : '',
  });
  setPressed('rgb', rgb === true);
}

overloadMenu.append(choiceOf('drop'), choiceOf('prioritize'));
chipMenu.addEventListener('change', () => send({ type: 'chip', value: chipMenu.value }));
speedMenu.addEventListener('change', () => send({ type: 'speed', value: Number(speedMenu.value) }));
overloadMenu.addEventListener('change', () => send({ type: 'overload', value: overloadMenu.value }));
onClick('rgb', () => send({ type: 'rgb', value: !isPressed('rgb') }));
