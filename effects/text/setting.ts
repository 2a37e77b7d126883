import { type Font, type Stage, type Steps, type TextBlock, type TextSpan, atOnce } from '../../src/index.js';
import type { Enter, Roll } from './animation-options.js';
import { linesOf } from './characters.js';
import { endToEnd } from './end-to-end.js';
import { type Cues, inTurn, onScrollingIn } from './entrance.js';
import { marquee } from './marquee.js';
import { type Motion, type MotionOptions, isVertical, startOf } from './motion.js';
import { type SizeCheck, checkTime } from './size-limits.js';
import { typewriter } from './typewriter.js';

export interface Style extends MotionOptions {
  readonly font: Font;
  readonly scale: number;
  readonly antialias: boolean;
  /** Fonts to try at ever smaller sizes, if that lets the text stand still. */
  readonly shrinksTo: readonly Font[];
  /** The scale from which to try them, if that is larger than `scale`. */
  readonly growsTo?: number;
  /** Whether each word may take a line of its own, if that lets the text stand still. */
  readonly stacksWords?: boolean;
  /** Characters a second, if it is typed. */
  readonly typing: number | undefined;
  readonly enter?: Enter;
  readonly roll?: Roll;
}

/** Words, laid out and ready to move. */
export interface Setting {
  readonly spans: readonly TextSpan[];
  readonly block: TextBlock;
  readonly motion: Motion;
  /** For words whose letters enter. */
  readonly cues?: Cues;
}

/** Smaller than this, a font is harder to read standing than a larger one is scrolling. */
const LOWEST_SHRUNKEN_LINE = 5;

/** Lays words out with no pause. */
export function set(
  spans: readonly TextSpan[],
  stage: Stage,
  style: Style,
  checkMemory?: SizeCheck,
): Setting {
  const onSize: SizeCheck = (size) => {
    checkTime(stage, size);
    checkMemory?.(size);
  };
  return atOnce(settingOf(spans, stage, style, stage.budget && onSize));
}

export function* settingOf(
  spans: readonly TextSpan[],
  stage: Stage,
  style: Style,
  onSize: SizeCheck | undefined,
): Steps<Setting> {
  const { align, valign, antialias, scroll } = style;
  const layOut = (
    changes: Partial<Style> & { height?: number; tight?: boolean },
    given = spans,
  ): Steps<TextBlock> => {
    const { font, scale, direction, height = stage.height, tight } = { ...style, ...changes };
    const wrap = isVertical(direction) ? stage.width : undefined;
    const colorIcons = stage.color;
    return font.layOutInSteps(given, {
      height,
      wrap,
      align,
      valign,
      scale,
      tight,
      antialias,
      colorIcons,
      onSize,
    });
  };
  const move = (block: TextBlock, direction = style.direction): Setting => {
    const options = { ...style, direction: direction ?? (block.isRightToLeft ? 'right' : 'left') };
    const motion = motionOf(block, stage, options);
    if (!style.enter) return { spans, block, motion };
    const cues =
      motion.moves && style.pause === undefined
        ? onScrollingIn(linesOf(block), options, stage, style.enter)
        : inTurn(linesOf(block), startOf(motion), stage, style.enter);
    return { spans, block, motion: motionOf(block, stage, options, cues.length), cues };
  };
  const fits = ({ width, height }: TextBlock): boolean => width <= stage.width && height <= stage.height;

  const mayTurnUp = linesIn(spans) > 1 && !style.direction && scroll !== 'never';
  const usual = yield* layOut({ tight: !mayTurnUp });
  const couldFit = usual.length * LOWEST_SHRUNKEN_LINE <= stage.width * stage.height;
  const mayGrow = (style.growsTo ?? 0) > style.scale;
  if ((mayGrow || !fits(usual)) && couldFit && scroll !== 'always') {
    for (const arranged of style.stacksWords ? [spans, spans.map(withWordsStacked)] : [spans]) {
      for (const smaller of smallerSizes(style, stage.height, linesIn(arranged))) {
        const block = yield* layOut({ ...smaller, tight: true }, arranged);
        if (fits(block) && lossesOf(block) <= lossesOf(usual)) return move(block);
      }
    }
  }
  if (mayTurnUp && usual.height > stage.height) return move(yield* layOut({ direction: 'up' }), 'up');
  return move(usual);
}

function linesIn(spans: readonly TextSpan[]): number {
  const words = spans.map(({ text = '' }) => text).join('');
  return words.trim().split('\n').length;
}

function withWordsStacked(span: TextSpan): TextSpan {
  return { ...span, text: span.text?.replaceAll(' ', '\n') };
}

/** A font takes its size from the height that it is given, so less height asks for its next size down. */
function* smallerSizes(
  { shrinksTo, growsTo = 1, scale: usualScale }: Style,
  fullHeight: number,
  lines: number,
): Generator<{ font: Font; scale: number; height: number }> {
  for (const font of shrinksTo) {
    for (let scale = Math.max(usualScale, growsTo); scale >= 1; scale--) {
      const lowest = Math.min(fullHeight, ((LOWEST_SHRUNKEN_LINE + 1) * lines - 1) * scale);
      for (let height = fullHeight; height >= lowest; height -= scale) yield { font, scale, height };
    }
  }
}

function lossesOf({ missing, cramped }: TextBlock): number {
  return missing.length + cramped.length;
}

function motionOf(block: TextBlock, stage: Stage, style: Style, arrival = 0): Motion {
  if (style.typing !== undefined) return typewriter(block, stage, style, style.typing);
  return style.pause === undefined
    ? marquee(block, stage, style, arrival)
    : endToEnd(block, stage, style, style.pause, arrival);
}
