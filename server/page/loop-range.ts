import { SHORTEST_LOOP, type Stretch } from '../protocol.js';
import { type Axis, spellTime } from './axis.js';
import { byId, onClick } from './dom.js';
import { onDrag } from './drag.js';
import { send } from './requests.js';

const handles = [byId('loop-start'), byId('loop-end')];
/** An arrow key moves a handle by this share of the timeline. */
const KEY_STEP = 0.01;

let axis: Axis;
let range: Stretch = [0, 0];
/** While a handle is dragged, the page is ahead of what the server tells. */
let isDragging = false;

export function showLoop(loop: Stretch | undefined, over: Axis): void {
  axis = over;
  if (!isDragging) draw(loop ?? [0, axis.span]);
}

/** Moves the start (0) or the end (1). Where that passes the other, the other goes to its edge of the timeline. */
export function setLoopEnd(which: 0 | 1, time: number): void {
  const [start, end] = range;
  if (which === 0) choose([time, time + SHORTEST_LOOP <= end ? end : axis.span]);
  else choose([start + SHORTEST_LOOP <= time ? start : 0, time]);
}

export function clearLoop(): void {
  choose([0, axis.span]);
}

function isWhole([start, end]: Stretch): boolean {
  return start === 0 && end >= axis.span;
}

function choose(chosen: Stretch): void {
  if (chosen[1] - chosen[0] < SHORTEST_LOOP) return;
  draw(chosen);
  send({ type: 'loop', value: isWhole(chosen) ? null : chosen }, { replaces: 'loop' });
}

function draw(shown: Stretch): void {
  range = shown;
  const [start, end] = shown;
  byId('timeline').classList.toggle('looping', !isWhole(shown));
  byId<HTMLButtonElement>('loop-clear').disabled = isWhole(shown);
  byId('loop-text').textContent = isWhole(shown) ? 'all' : `${spellTime(start)}–${spellTime(end)}`;
  axis.place(byId('loop-bar'), shown);
  axis.place(byId('before-loop'), [0, start]);
  axis.place(byId('after-loop'), [end, axis.span]);
  handles.forEach((handle, which) =>
    Object.assign(axis.place(handle, shown[which]), {
      ariaValueMax: String(axis.span),
      ariaValueNow: String(shown[which]),
      ariaValueText: spellTime(shown[which]),
    }),
  );
}

// A handle is dragged with the other end fixed. A drag from anywhere else marks a new range.
onDrag(byId('loop-lane'), ({ target, clientX }) => {
  const which = handles.indexOf(target as HTMLElement);
  const fixed = which < 0 ? axis.snappedAt(clientX) : range[1 - which];
  isDragging = true;
  return {
    move(x) {
      const moved = axis.snappedAt(x);
      if (x !== clientX) choose([Math.min(fixed, moved), Math.max(fixed, moved)]);
    },
    end: () => (isDragging = false),
  };
});
handles.forEach((handle, which) =>
  handle.addEventListener('keydown', (event) => {
    const step = Math.ceil(KEY_STEP * axis.span) * (event.shiftKey ? 10 : 1);
    const moves: Partial<Record<string, number>> = { ArrowLeft: -step, ArrowRight: step };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    const time = Math.min(axis.span, Math.max(0, range[which] + move));
    choose(which === 0 ? [time, range[1]] : [range[0], time]);
  }),
);
onClick('loop-clear', clearLoop);
