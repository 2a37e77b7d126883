import type { StateMessage, TrackInfo, TransferInfo } from '../protocol.js';
import { byId, element, rebuild } from './dom.js';
import { send, showError } from './requests.js';

export function showState(state: StateMessage): void {
  const { chip, chips, speed, speeds, effect, effects, tracks, span, notes } = state;
  document.title = `${state.title} · ledloom`;
  byId('title').textContent = state.title;
  byId('display').textContent = state.display;
  byId('toggle').textContent = state.paused ? 'Play' : 'Pause';
  byId('input').hidden = state.showsInput;
  byId<HTMLInputElement>('scrubber').max = String(Math.ceil(span));
  showError(state.error);

  fillMenu('chip', [['', 'as started'], ...chips.map((name) => [name, name])], chip, state.hardware);
  fillMenu(
    'speed',
    speeds.map((hertz) => [String(hertz), `${hertz / 1000} kHz`]),
    String(speed),
    state.hardware,
  );
  rebuild(byId('notes'), notes, () => notes.map((note) => element('li', {}, note)));
  rebuild(byId('tracks'), [tracks, span], () => tracks.map((track, index) => trackRow(track, index, span)));
  rebuild(byId('effects'), [effects, effect], () =>
    effects.map(({ name, about }) =>
      toggleButton(name, { title: about }, name === effect, () => send({ type: 'effect', value: name })),
    ),
  );
}

function fillMenu(
  id: string,
  choices: readonly (readonly string[])[],
  chosen: string,
  disabled: boolean,
): void {
  const menu = byId<HTMLSelectElement>(id);
  rebuild(menu, choices, () => choices.map(([value, label]) => element('option', { value }, label)));
  Object.assign(menu, { value: chosen, disabled });
}

function toggleButton(
  label: string,
  attributes: Record<string, string>,
  pressed: boolean,
  onClick: () => void,
): HTMLElement {
  const button = element('button', { ...attributes, 'aria-pressed': String(pressed) }, label);
  button.addEventListener('click', onClick);
  return button;
}

function trackRow(
  { name, depth, start, end, muted, solo }: TrackInfo,
  index: number,
  span: number,
): HTMLElement {
  const control = (type: 'mute' | 'solo', label: string, pressed: boolean): HTMLElement =>
    toggleButton(label[0], { 'aria-label': `${label} ${name}`, title: label }, pressed, () =>
      send({ type, value: index }),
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

const MOST_ROWS = 200;

/** `onPoint` hears which transfer the mouse or the keyboard is on. */
export function showTransfers(
  transfers: readonly TransferInfo[],
  onPoint: (transfer?: TransferInfo) => void,
): void {
  const microseconds = transfers.reduce((total, transfer) => total + transfer.microseconds, 0);
  byId('total').textContent =
    transfers.length === 0 ? 'none' : `${transfers.length}, ${(microseconds / 1000).toFixed(2)} ms`;
  rebuild(byId('transfers'), transfers, () => {
    onPoint();
    return transfers.slice(0, MOST_ROWS).map((transfer) => {
      const { address, direction, bytes, pixels } = transfer;
      const spaced = bytes.replace(/..(?!$)/g, '$& ');
      const cells = [
        address,
        direction === 'read' ? `read ${spaced}` : spaced,
        pixels.length > 0 ? `${pixels.length} px` : '',
        `${transfer.microseconds} µs`,
      ];
      const row = element(
        'li',
        { tabindex: '0', title: spaced },
        ...cells.map((cell) => element('span', {}, cell)),
      );
      for (const type of ['pointerenter', 'focus']) row.addEventListener(type, () => onPoint(transfer));
      for (const type of ['pointerleave', 'blur']) row.addEventListener(type, () => onPoint());
      return row;
    });
  });
}
