import { breathe, image, sprite, text, twinkle } from '../effects/index.js';
import { type Effect, type Stage, layer, sequence, stack, tween } from '../src/index.js';

/** A weaver's shuttle, trailing its thread. */
const SHUTTLE = `
  .....+####+..
  -.-.##....###
  .-.-.+####+..

  .....+####+..
  .-.-##....###
  -.-..+####+..`;

const HEART = `
  .##...##.
  ####.####
  #########
  #########
  .#######.
  ..#####..
  ...###...
  ....#....`;

/** What `ledloom play` shows with no input: text, a sprite, a GIF and a fade, to suit the display's size. */
export function demo(): Effect {
  return { name: 'demo', load: (stage) => showcase(stage).load(stage) };
}

function showcase({ width, height, color }: Stage): Effect {
  const scale = Math.max(1, Math.floor(height / 12));
  const lane = Math.floor((height - 3) / 2);
  const crossing = tween([-10 * scale, lane], [width + 7 * scale, lane], 2600);
  return sequence(
    { transition: { type: 'crossfade', duration: 400 } },
    layer(
      text('ledloom', {
        color: color ? '#ffb030' : 'white',
        speed: 16 * scale,
        scale,
        scroll: 'always',
        loop: false,
      }),
      {
        name: 'title',
      },
    ),
    layer(
      stack(
        layer(twinkle({ density: 0.15 }), { opacity: 0.6 }),
        sprite(SHUTTLE, { palette: { '#': '#7ff', '+': '#2aa' }, position: crossing, scale, frameTime: 150 }),
      ),
      { name: 'shuttle', duration: 2600 },
    ),
    layer(image(new URL('../assets/cat.gif', import.meta.url)), {
      name: 'cat',
      duration: 3400,
      transition: 'iris',
    }),
    layer(breathe({ cycles: 1, color: color ? 'red' : 'white' }), {
      name: 'heart',
      mask: sprite(HEART, { position: [Math.floor((width - 9) / 2), Math.floor((height - 8) / 2)], scale }),
      transition: 'dissolve',
    }),
  );
}
