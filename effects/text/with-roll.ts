import type { Clip, Color, Track } from '../../src/index.js';
import type { Roll } from './animation-options.js';
import { type Lines, drawCharacters } from './characters.js';
import type { History, Version } from './history.js';
import { rolling } from './odometer.js';

/** Makes a clip's characters roll. `linesOf` gives nothing for a value that the clip has to draw by itself. */
export function withRoll<T>(
  clip: Clip & Required<Pick<Clip, 'nextChange'>>,
  historyAt: (time: number) => History<T>,
  linesOf: (value: T, time: number) => Lines | undefined,
  { roll, color }: { roll: Roll; color: Track<Color> },
): Clip {
  const rollingAt = (time: number): History<Lines> | undefined => {
    const history = historyAt(time);
    if (history.length < 2) return undefined;
    const laidOut = history.map(({ value, age }) => ({ value: linesOf(value, time), age }));
    return laidOut.every((version): version is Version<Lines> => version.value !== undefined)
      ? laidOut
      : undefined;
  };
  return {
    ...clip,
    draw(frame, time) {
      const history = rollingAt(time);
      if (history) drawCharacters(frame, rolling(history, roll), color.at(time));
      else clip.draw(frame, time);
    },
    nextChange: (time) => (rollingAt(time) ? time : clip.nextChange(time)),
  };
}
