import type { HardwareError } from '../base/errors.js';
import { type Observable, Subject } from '../base/rxjs.js';
import type { DisplayChip } from './display-chip.js';
import type { Display, DisplayEvent, OutputEvent } from './display.js';
import type { OutageEvent } from './sending/dispatcher.js';
import { type ChipLayout, isChip } from './tile-layout.js';

/** Sorts a display's outages into the events of its chips and those of its outputs. */
export function displayEvents(
  outages$: Observable<OutageEvent>,
  chipOf: (layout: ChipLayout) => DisplayChip,
): Pick<Display, 'events$' | 'outputEvents$'> {
  const events$ = new Subject<DisplayEvent>();
  const outputEvents$ = new Subject<OutputEvent>();
  outages$.subscribe({
    next({ tile, error }) {
      if (isChip(tile)) events$.next({ ...eventOf(error), chip: chipOf(tile) });
      else outputEvents$.next({ ...eventOf(error), output: tile.output });
    },
    complete() {
      events$.complete();
      outputEvents$.complete();
    },
  });
  return { events$, outputEvents$ };
}

function eventOf(
  error: HardwareError | undefined,
): { type: 'fault'; error: HardwareError } | { type: 'recovery' } {
  return error ? { type: 'fault', error } : { type: 'recovery' };
}
