import { type LabelInfo, type PreviewState, RATES } from '../protocol.js';
import { Axis, spellTime } from './axis.js';
import { button, byId, choiceOf, element, onClick, rebuild } from './dom.js';
import { type Drag, onDrag } from './drag.js';
import { setLoopEnd, showLoop } from './loop-range.js';
import { send } from './requests.js';
import { trackRow } from './track-rows.js';

const scrubber = byId<HTMLInputElement>('scrubber');
const rateMenu = byId<HTMLSelectElement>('rate');
/** In pixels. */
const TICK_SPACING = 44;

let axis = new Axis({ span: 1, tracks: [], labels: [] });
let isPaused = false;
let now = 0;
/** Where the pointer has the playhead, which the frames follow a moment later. */
let scrubbedTo: number | undefined;

export function togglePlay(): void {
  send({ type: isPaused ? 'play' : 'pause' });
}

export function step(value: number): void {
  send({ type: 'step', value });
}

/** Stops at the next or the last keyframe, label, start or end. */
export function skip(direction: 1 | -1): void {
  const time = axis.eventBeside(now, direction);
  if (time === undefined) return;
  send({ type: 'pause' });
  seek(time);
}

export function loopAtPlayhead(which: 0 | 1): void {
  setLoopEnd(which, Math.round(now));
}

export function showTimeline(state: PreviewState): void {
  const { paused, span, tracks, labels, loop, rate } = state;
  axis = new Axis(state);
  isPaused = paused;
  byId('toggle').textContent = paused ? 'Play' : 'Pause';
  rateMenu.value = String(rate);
  scrubber.max = String(Math.ceil(span));
  byId('label-row').hidden = labels.length === 0;
  rebuild(byId('labels'), [labels, span], () => labels.map(flagOf));
  rebuild(byId('tracks'), [tracks, span], () => tracks.map((track, index) => trackRow(track, index, axis)));
  showLoop(loop, axis);
}

/** `idle` has the tracks that wait for a value to choose them. */
export function showTime(time: number, idle: readonly number[] = []): void {
  const ticks = Math.min(10, Math.max(2, Math.floor(byId('ruler').clientWidth / TICK_SPACING)));
  rebuild(byId('ruler'), [axis.span, ticks], () => ticksOver(axis.span, ticks));
  Array.from(byId('tracks').children).forEach((row, index) =>
    row.classList.toggle('idle', idle.includes(index)),
  );
  movePlayhead(scrubbedTo ?? time);
}

function movePlayhead(time: number): void {
  const seconds = (ms: number): string => (ms / 1000).toFixed(3);
  now = time;
  byId('time').textContent = `${seconds(time)} / ${seconds(axis.span)} s`;
  axis.place(byId('playhead'), time);
  axis.place(byId('knob'), time);
  scrubber.value = String(time);
}

function seek(time: number): void {
  movePlayhead(time);
  send({ type: 'seek', value: time }, { replaces: 'seek' });
}

function ticksOver(span: number, most: number): HTMLElement[] {
  const power = 10 ** Math.floor(Math.log10(span / most));
  const interval = power * ([1, 2, 5].find((factor) => span / (factor * power) <= most) ?? 10);
  // One at the very end would have no room for its label.
  return Array.from({ length: Math.ceil((span * (1 - 0.6 / most)) / interval) }, (_, index) =>
    axis.place(element('span', {}, spellTime(index * interval)), index * interval),
  );
}

/** A label has the room up to the next. The last may turn round, if it would not fit otherwise. */
function flagOf({ name, time }: LabelInfo, index: number, all: readonly LabelInfo[]): HTMLElement {
  const { span } = axis;
  const flag = button(name, { title: `${name} at ${spellTime(time)}` }, () => seek(time));
  const isTurned = index === all.length - 1 && time > 0.9 * span;
  const room = isTurned ? (time - (all[index - 1]?.time ?? 0)) / 2 : (all[index + 1]?.time ?? span) - time;
  flag.classList.toggle('turned', isTurned);
  flag.style.maxWidth = `${(100 * room) / span}%`;
  return axis.place(flag, time);
}

/** The scene stands still under the pointer, and then plays on if it did before. */
function scrub({ target, clientX }: PointerEvent): Drag {
  const wasPlaying = !isPaused;
  const keyframe = (target as HTMLElement).dataset.time;
  if (wasPlaying) send({ type: 'pause' });
  return {
    move(x) {
      scrubbedTo = keyframe !== undefined && x === clientX ? Number(keyframe) : axis.timeAt(x);
      seek(scrubbedTo);
    },
    end() {
      scrubbedTo = undefined;
      if (wasPlaying) send({ type: 'play' });
    },
  };
}

rateMenu.append(...RATES.map((rate) => choiceOf(String(rate), `${rate}×`)));
rateMenu.addEventListener('change', () => send({ type: 'rate', value: Number(rateMenu.value) }));
onClick('toggle', togglePlay);
onClick('back', () => step(-1));
onClick('forward', () => step(1));
onClick('skip-back', () => skip(-1));
onClick('skip-forward', () => skip(1));
scrubber.addEventListener('input', () => seek(scrubber.valueAsNumber));
onDrag(byId('ruler'), scrub);
onDrag(byId('tracks'), scrub, '.lane');
