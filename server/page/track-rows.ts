import type { TrackInfo } from '../protocol.js';
import { type Axis, spellTime } from './axis.js';
import { button, element } from './dom.js';
import { send } from './requests.js';

export function trackRow(track: TrackInfo, index: number, axis: Axis): HTMLElement {
  const { name, detail, depth, isGroup, muted, solo } = track;
  const title = `${name} ${detail}`.trim();
  const control = (type: 'mute' | 'solo', label: string, pressed: boolean): HTMLElement =>
    button(
      label[0],
      { 'aria-label': `${label} ${title}`, title: label, 'aria-pressed': String(pressed) },
      () => send({ type, value: index }),
    );
  const head = element(
    'div',
    { class: 'head' },
    element('span', { class: 'name', title }, name, ...(detail ? [' ', element('i', {}, detail)] : [])),
    control('mute', 'Mute', muted),
    control('solo', 'Solo', solo),
  );
  const row = element('li', { class: 'track' }, head, laneOf(track, axis));
  row.classList.toggle('muted', muted);
  row.classList.toggle('group', isGroup);
  row.style.setProperty('--depth', String(depth));
  return row;
}

function laneOf({ start, end, fades, keyframes }: TrackInfo, axis: Axis): HTMLElement {
  const mark = (kind: string, title: string): HTMLElement => element('span', { class: kind, title });
  const plays = `${spellTime(start)} to ${spellTime(end)}`;
  const fadeMarks = fades.map(({ way, during }) =>
    axis.place(mark(`fade ${way}`, `Fades ${way} from ${during.map(spellTime).join(' to ')}`), during),
  );
  const keyMarks = keyframes.map((time) => {
    const key = axis.place(mark('keyframe', `Keyframe at ${spellTime(time)}`), time);
    key.dataset.time = String(time);
    return key;
  });
  const summary = [plays, ...fadeMarks.map(({ title }) => title), `Keyframes: ${keyframes.length}`].join(
    '. ',
  );
  const lane = element(
    'div',
    { class: 'lane', role: 'img', 'aria-label': summary },
    axis.place(mark('bar', `${plays}. Double-click to loop it.`), [start, end]),
    ...fadeMarks,
    ...keyMarks,
  );
  lane.addEventListener('dblclick', () => send({ type: 'loop', value: [start, end] }));
  return lane;
}
