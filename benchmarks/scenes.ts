import { type Effect, type TileOptions, layer, stack, tween } from 'ledloom';
import { breathe, image, plasma, solid, sprite, text } from 'ledloom/effects';

export const CAT = new URL('../assets/cat.gif', import.meta.url);
export const WORDS = 'The quick brown fox jumps over the lazy dog';
export const BALL = `
  -+#+-
  +###+
  #####
  +###+
  -+#+-`;

/** Each plays for ever. The sprite starts on the top row, so that a single row of LEDs shows it too. */
export const SCENES = {
  text: text(WORDS, { speed: 30 }),
  sprite: sprite(BALL, { position: tween([0, -2], [11, 3], 700, { pingPong: true }) }),
  fade: layer(solid(), { opacity: tween(0, 1, 1000, { pingPong: true }) }),
  gif: image(CAT, { fit: 'cover' }),
  plasma: plasma(),
  breath: breathe(),
} satisfies Record<string, Effect>;

/** A wall of TM2673s, `columns` across and `rows` down. */
export function chipGrid(columns: number, rows: number): { tiles: TileOptions[] } {
  const tiles = Array.from({ length: columns * rows }, (_, index) => ({
    chip: 'tm2673' as const,
    x: (index % columns) * 16,
    y: Math.floor(index / columns) * 12,
  }));
  return { tiles };
}

/** More than one bus can carry to 16 chips. */
export const TEXT_OVER_PLASMA = stack(
  layer(plasma(), { opacity: 0.5 }),
  text('Platform 9 closed, use the north stairs', { scale: 2, speed: 40 }),
);
