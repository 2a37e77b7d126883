import { ICON_NAMES, defineEffect, drawPosed, iconPicture, option, toColor } from '../src/index.js';

/** With less room than this each way, few icons can be told from each other. */
const LEGIBLE_SIDE = 6;

/** A built-in icon of up to 8x8: weather, arrows, battery, mail and more. */
export const icon = defineEffect({
  name: 'icon',
  about: 'A built-in icon of up to 8x8: weather, arrows, battery, mail and more.',
  main: 'icon',
  example: { icon: 'bell' },
  options: {
    icon: option.choice(ICON_NAMES).about('Which one.'),
    color: option
      .color()
      .optional()
      .about('Unless set, its own colours on RGB LEDs, and full light on others.'),
    scale: option
      .number({ whole: true, min: 1, max: 32 })
      .default(1)
      .about('Enlarges each pixel, as far as there is room.'),
  },
  load({ icon: name, color, scale }, stage) {
    const ink = color ?? (stage.color ? undefined : toColor('white'));
    const picture = iconPicture(name, stage, ink);
    const whole = iconPicture(name, { width: Infinity, height: Infinity }, ink);
    if (picture.data.length < whole.data.length && Math.min(stage.width, stage.height) < LEGIBLE_SIDE) {
      stage.warn(
        `The icon "${name}" is shrunk from ${whole.width}x${whole.height} to ${picture.width}x${picture.height}, ` +
          `and may be hard to make out. Give it ${LEGIBLE_SIDE} pixels or more each way, or draw a smaller sprite.`,
      );
    }
    const zoom = Math.floor(Math.min(scale, stage.width / picture.width, stage.height / picture.height));
    const [width, height] = [picture.width * zoom, picture.height * zoom];
    const position = [(stage.width - width) >> 1, (stage.height - height) >> 1] as const;
    const pose = { position, scale: [zoom, zoom], rotation: 0, anchor: [0, 0], sampling: 'crisp' } as const;
    return {
      bounds: [...position, width, height],
      draw: (frame) => drawPosed(frame, picture, pose),
      nextChange: () => Infinity,
    };
  },
});
