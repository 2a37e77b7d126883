import { shader, shapes, solid, text } from '../effects/index.js';
import { type Effect, type Rect, layer, nextStep, sequence, stack, toColor } from '../src/index.js';

const STEP = 2000;

export function describePattern(color: boolean): string {
  return [
    'The test picture should show, in turn:',
    '  an upright F on each tile, with a bright corner at its top left',
    "  each tile's number in the list, from 1",
    ...(color ? ['  R on red, G on green and B on blue'] : []),
    '  a line going left to right, then one going top to bottom',
  ].join('\n');
}

/** An F looks different under every turn and flip, and moving lines show tiles and rows out of order. */
export function testPattern(regions: readonly Rect[], color: boolean): Effect {
  const onTiles = (effectFor: (index: number, region: Rect) => Effect): Effect =>
    stack(...regions.map((region, index) => layer(effectFor(index, region), { region })));
  const corner = shapes([{ line: [0, 0, 2, 0] }, { line: [0, 0, 0, 1] }]);
  const standing = (words: string, ink = 'white'): Effect => text(words, { scroll: 'never', color: ink });
  const inColor = ['red', 'lime', 'blue'].map((ink, channel) =>
    stack(solid(ink), standing('RGB'[channel], 'black')),
  );
  return sequence(
    { stillDuration: STEP },
    onTiles((_index, [, , , height]) =>
      height >= 5 ? stack(solid(40), corner, standing('F')) : stack(solid(40), corner),
    ),
    onTiles((index, [, , , height]) =>
      height >= 5 ? standing(String(index + 1)) : shader((x) => Number(x % 2 === 0 && x <= 2 * index)),
    ),
    ...(color ? inColor : []),
    sweep('width'),
    sweep('height'),
  );
}

function sweep(along: 'width' | 'height'): Effect {
  return {
    name: 'sweep',
    load: (stage) => ({
      duration: STEP,
      draw(frame, time) {
        const place = Math.floor((time / STEP) * stage[along]);
        frame.fill(
          toColor('white'),
          along === 'width' ? [place, 0, 1, stage.height] : [0, place, stage.width, 1],
        );
      },
      nextChange: (time) => nextStep(time, STEP / stage[along]),
    }),
  };
}
