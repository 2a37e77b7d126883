import type { PreviewState, TrackInfo } from '../protocol.js';
import { button, byId, element, onClick, rebuild } from './dom.js';
import { send } from './requests.js';

const scrubber = byId<HTMLInputElement>('scrubber');
const MOST_TICKS = 6;
let isScrubbing = false;
let isPaused = false;

export function togglePlay(): void {
  send({ type: isPaused ? 'play' : 'pause' });
}

export function step(value: number): void {
  send({ type: 'step', value });
}

export function showTimeline({ paused, span, tracks }: PreviewState): void {
  isPaused = paused;
  byId('toggle').textContent = paused ? 'Play' : 'Pause';
  scrubber.max = String(Math.ceil(span));
  rebuild(byId('ruler'), span, () => ticksOver(span));
  rebuild(byId('tracks'), [tracks, span], () => tracks.map((track, index) => trackRow(track, index, span)));
}

export function showTime(time: number, span: number): void {
  const seconds = (ms: number): string => (ms / 1000).toFixed(3);
  byId('time').textContent = `${seconds(time)} / ${seconds(span)} s`;
  byId('tracks').style.setProperty('--playhead', `${Math.min(100, (100 * time) / span)}%`);
  if (!isScrubbing) scrubber.value = String(time);
}

function ticksOver(span: number): HTMLElement[] {
  const power = 10 ** Math.floor(Math.log10(span / MOST_TICKS));
  const interval = power * ([1, 2, 5].find((factor) => span / (factor * power) <= MOST_TICKS) ?? 10);
  // One at the very end would have no room for its label.
  return Array.from({ length: Math.ceil((0.93 * span) / interval) }, (_, index) => {
    const tick = element('span', {}, `${(index * interval) / 1000}s`);
    tick.style.left = `${(100 * index * interval) / span}%`;
    return tick;
  });
}

function trackRow(
  { name, depth, start, end, muted, solo }: TrackInfo,
  index: number,
  span: number,
): HTMLElement {
  const control = (type: 'mute' | 'solo', label: string, pressed: boolean): HTMLElement =>
    button(
      label[0],
      { 'aria-label': `${label} ${name}`, title: label, 'aria-pressed': String(pressed) },
      () => send({ type, value: index }),
    );
  const lane = element('div', { class: 'lane' });
  lane.addEventListener('click', ({ offsetX }) =>
    send({ type: 'seek', value: (offsetX / lane.clientWidth) * span }),
  );
  const label = element(
    'div',
    { class: 'label' },
    element('span', { class: 'name', title: name }, name),
    control('mute', 'Mute', muted),
    control('solo', 'Solo', solo),
  );
  const row = element('li', { class: muted ? 'track muted' : 'track' }, label, lane);
  row.style.setProperty('--depth', String(depth));
  row.style.setProperty('--start', `${(100 * Math.min(start, span)) / span}%`);
  row.style.setProperty('--end', `${(100 * end) / span}%`);
  return row;
}

onClick('toggle', togglePlay);
onClick('back', () => step(-1));
onClick('forward', () => step(1));
scrubber.addEventListener('input', () => send({ type: 'seek', value: scrubber.valueAsNumber }));
scrubber.addEventListener('pointerdown', () => (isScrubbing = true));
for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (isScrubbing = false));
