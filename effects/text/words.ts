import { type Color, type Stage, type TextSpan, type Track, isNumeric, option } from '../../src/index.js';
import { A_HAIR } from './paced.js';
import type { CheckedSpan, NumberFormat } from './text-option.js';
import type { Wording } from './wording.js';

/** What a text clip shows. */
export interface Words {
  readonly changes: 'never' | 'by time' | 'live';
  /** The same array, for as long as the words are the same. */
  at(time: number): readonly TextSpan[];
  /** When the words of that time came, if keyframes tell. */
  since?(time: number): number;
  /** When they or their colours next change, unless tracked options tell. */
  nextChange?(time: number): number;
  colorOf?(span: number, time: number): Color | undefined;
}

/** `format` is for the spans that have none of their own. */
export function trackWords(
  stage: Stage,
  given: readonly (string | CheckedSpan)[],
  format?: NumberFormat,
): Words {
  const isLive = given.some(
    (span) => typeof span === 'object' && (span.text?.isLive || span.icon?.isConstant === false),
  );
  const changing: { index: number; part: 'text' | 'icon'; track: Track<string> }[] = [];
  const jumping: Track<string>[] = [];
  const colors = given.map((span) =>
    typeof span === 'object' && span.color ? stage.track(span.color) : undefined,
  );
  let spans = given.map((span, index): TextSpan => {
    if (typeof span === 'string') return { text: span };
    const icons = span.icon && stage.track(span.icon);
    const icon = icons?.at(0) || undefined;
    if (icons && !span.icon.isConstant) changing.push({ index, part: 'icon', track: icons });
    if (!span.text) return { icon };
    const counted = trackCount(stage, span.text, span.format ?? format);
    const track = counted ?? formatted(stage.track(span.text.words), span.format ?? format);
    if (!span.text.words.isConstant) changing.push({ index, part: 'text', track });
    if (!span.text.words.isConstant && !counted) jumping.push(track);
    return { icon, text: track.at(0) };
  });
  return {
    changes: isLive ? 'live' : changing.length > 0 ? 'by time' : 'never',
    at(time) {
      for (const { index, part, track } of changing) {
        const value = track.at(time);
        if (value !== (spans[index][part] ?? ''))
          spans = spans.with(index, {
            ...spans[index],
            [part]: part === 'icon' ? value || undefined : value,
          });
      }
      return spans;
    },
    since: lastJumpOf(jumping),
    colorOf: (span, time) => colors[span]?.at(time),
  };
}

function trackCount(
  stage: Stage,
  { count }: Wording,
  format: NumberFormat | undefined,
): Track<string> | undefined {
  if (!count || !(format || count.isMeant)) return undefined;
  const pattern = count.decimals > 0 ? `0.${'0'.repeat(count.decimals)}` : '0';
  const write = format ?? option.numberFormat().kind.check(pattern, 'format');
  const track = stage.track(count.value);
  return { at: (time) => write(track.at(time)), nextChange: (time) => track.nextChange(time) };
}

/** Words that are no number, such as "offline", stay as they are. */
function formatted(track: Track<string>, format: NumberFormat | undefined): Track<string> {
  if (!format) return track;
  let [words, written] = ['', ''];
  return {
    at(time) {
      const now = track.at(time);
      if (now !== words) [words, written] = [now, isNumeric(now) ? format(Number(now)) : now];
      return written;
    },
    nextChange: (time) => track.nextChange(time),
  };
}

/** A track tells only of its next change, so this walks forwards, and remembers how far it came. */
function lastJumpOf(tracks: readonly Track<string>[]): (time: number) => number {
  let [jump, walked] = [0, 0];
  return (time) => {
    if (time < walked) [jump, walked] = [0, 0];
    for (;;) {
      const next = Math.min(...tracks.map((track) => track.nextChange(walked + A_HAIR)));
      if (!(next <= time && next > walked)) return jump;
      if (tracks.some((track) => track.at(next + A_HAIR) !== track.at(walked + A_HAIR))) jump = next;
      walked = next;
    }
  };
}
