import {
  type Clip,
  type Color,
  Framebuffer,
  InputError,
  type Stage,
  type TextSpan,
  type Track,
  inPieces,
  loadFont,
} from '../../src/index.js';
import { digitClip } from './digit-clip.js';
import { isSame } from './history.js';
import { Lettering } from './lettering.js';
import { homeOf } from './motion.js';
import { Reel, type ReelOptions } from './reel.js';
import { type Setting, type Style, set, settingOf } from './setting.js';
import { memoryCheck } from './size-limits.js';
import { lossReporter } from './warnings.js';
import type { Words } from './words.js';

export interface TextOptions extends Style, ReelOptions {
  readonly sampling: 'crisp' | 'smooth';
}

const ROWS_OF_5X7 = 7;
/** Text that changes keeps its first layout, the one that shows, and the newest. */
const CHANGING_COPIES = 3;

export type TextClip = Clip & Required<Pick<Clip, 'nextChange'>>;

/** For an effect that shows words but has few options for them. They are as large as can stand still. */
export async function plainTextOptions(
  source: Parameters<typeof loadFont>[0],
  stage: Stage,
): Promise<TextOptions> {
  const font = await loadFont(source, undefined, stage);
  return {
    font,
    shrinksTo: [font],
    stacksWords: true,
    scale: 1,
    growsTo: source === undefined ? Math.floor(stage.height / ROWS_OF_5X7) : undefined,
    antialias: true,
    align: 'center',
    valign: 'middle',
    scroll: 'auto',
    direction: undefined,
    speed: 12,
    gap: undefined,
    loop: true,
    pause: undefined,
    typing: undefined,
    sampling: 'crisp',
    restart: false,
    finishPass: false,
  };
}

/** In ms. Each frame looks back over one roll, for the changes that are still moving. */
const LONGEST_REQUESTED_ROLL = 10_000;

export async function textClip(
  words: Words,
  color: Track<Color>,
  stage: Stage,
  options: TextOptions,
): Promise<TextClip> {
  if (stage.digits) return digitClip(words, color, stage, stage.digits, options);
  if (stage.budget && (options.roll?.duration ?? 0) > LONGEST_REQUESTED_ROLL)
    throw new InputError(
      `In a request, a roll may take ${LONGEST_REQUESTED_ROLL / 1000}s at most. Shorten it.`,
    );
  const checkMemory = memoryCheck(stage, words.changes === 'never' ? 1 : CHANGING_COPIES);
  // The first words are laid out with pauses, and later ones within the frame that needs them.
  const first = await inPieces(settingOf(words.at(0), stage, options, checkMemory));
  const report = lossReporter(stage);
  const setAndReport = (spans: readonly TextSpan[]): Setting => {
    const setting = isSame(spans, first.spans)
      ? { ...first, spans }
      : set(spans, stage, options, checkMemory);
    report(setting);
    return setting;
  };
  const reel = new Reel(words, setAndReport, options);
  const lettering =
    options.enter || options.roll ? new Lettering(words, setAndReport, stage, options) : undefined;
  const spare =
    options.sampling === 'smooth' ? [0, 1].map(() => new Framebuffer(stage.width, stage.height)) : undefined;

  const { block, motion } = reel.at(0);
  const isConstant = words.changes === 'never';
  const staysInItsRows = isConstant && !motion.isVertical && !options.enter;
  const clip: TextClip = {
    duration: isConstant && !options.loop ? motion.passTime : undefined,
    cycle: isConstant && options.loop && motion.moves ? motion.passTime : undefined,
    bounds: staysInItsRows ? [0, homeOf(block, stage, options)[1], stage.width, block.height] : undefined,
    draw(frame, time) {
      const take = reel.show(time);
      const { block, motion, origin } = take;
      lettering?.show(take, time);
      const steps = motion.stepsAt(time - origin);
      const colorOf = (span: number): Color | undefined => words.colorOf?.(span, time);
      const drawAt = (target: Framebuffer, wholeSteps: number): void => {
        if (lettering?.isMoving(take, time)) {
          return lettering.draw(target, take, time, wholeSteps, { color: color.at(time), colorOf });
        }
        motion.eachCopy(wholeSteps, (x, y, length) =>
          block.draw(target, x, y, color.at(time), { length, colorOf }),
        );
      };
      if (!spare || !motion.glidesAt(time - origin)) return drawAt(frame, Math.floor(steps));
      spare.forEach((picture, ahead) => {
        picture.clear();
        drawAt(picture, Math.floor(steps) + ahead);
      });
      shareLight(spare[0], spare[1], steps % 1);
      frame.draw(spare[0]);
    },
    nextChange(time) {
      // A sequence reads the length only before a frame, and words that stand would bring no other.
      if (reel.hasNewLength) return time;
      const take = reel.at(time);
      if (lettering?.isMoving(take, time)) return time;
      const { motion, origin } = take;
      const elapsed = time - origin;
      const newWords = words.nextChange?.(time) ?? Infinity;
      if (!motion.moves || (!options.loop && elapsed >= motion.passTime)) return newWords;
      if (spare && motion.glidesAt(elapsed)) return time;
      return Math.min(newWords, origin + motion.nextStep(elapsed));
    },
  };
  if (words.changes === 'live') return Object.defineProperty(clip, 'onePass', { get: () => reel.onePass });
  if (clip.cycle !== undefined) return { ...clip, onePass: clip.cycle };
  // Keyframes of words keep to their own times, and ask a sequence for no more unless their letters enter.
  if (!options.enter || clip.duration !== undefined) return clip;
  const lastJump = words.lastJump?.() ?? 0;
  return { ...clip, onePass: lastJump + (reel.passOf(reel.at(lastJump)) ?? 0) };
}

/** Mixes light, not perceived levels, so that a stroke between two LEDs is as bright as one on an LED. */
function shareLight({ data }: Framebuffer, next: Framebuffer, share: number): void {
  for (let index = 0; index < data.length; index++) data[index] += (next.data[index] - data[index]) * share;
}
