import { ICON_NAMES, option } from '../../src/index.js';

const { kind } = option.choice(ICON_NAMES);

/** What a live icon is until its first value, and when its `pick` matches nothing. */
export const NO_ICON = '';

const iconOrNone = option.custom<(typeof ICON_NAMES)[number], string>({
  ...kind,
  expects: "an icon's name",
  check: (input, name) => (input === NO_ICON ? NO_ICON : kind.check(input, name)),
  read: (written, name) =>
    written.kind === 'text' && written.text === NO_ICON ? NO_ICON : kind.read(written, name),
});

export const iconOption = option.animatable(iconOrNone, NO_ICON);
