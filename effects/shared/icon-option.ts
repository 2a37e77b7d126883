import {
  type Animatable,
  type Animated,
  ICON_ALIASES,
  ICON_NAMES,
  InputError,
  option,
} from '../../src/index.js';

const names = option.choice(
  [...ICON_NAMES, ...Object.keys(ICON_ALIASES)],
  "an icon's name, such as bell",
).kind;
const file = option.file();

/** What a live icon is until its first value, and when its `pick` matches nothing. */
export const NO_ICON = '';

/** No icon's name has a dot or a slash. */
const PATH = /[./\\]/;

export type IconFile = ReturnType<typeof file.kind.check>;

function isFile(input: unknown): boolean {
  return typeof input === 'string' ? PATH.test(input) : input instanceof URL || input instanceof Uint8Array;
}

function checkName(input: unknown, name: string): string {
  if (input === NO_ICON) return NO_ICON;
  if (isFile(input)) {
    throw new InputError(
      `${name} takes only an icon's name here. A file can be the fixed icon of a message or of the icon effect, ` +
        'and not a live value, a case of pick, a keyframe or a span. To switch between files, use "choose".',
      { subject: name },
    );
  }
  return names.check(input, name);
}

const iconOrNone = option.custom<string>({
  ...names,
  expects: "an icon's name",
  check: checkName,
  read: (written, name) =>
    written.kind === 'text' && written.text === NO_ICON ? NO_ICON : names.read(written, name),
});

/** A built-in icon, which may change. */
export const iconOption = option.animatable(iconOrNone, NO_ICON);

const { kind } = iconOption;

/** The same, or a file. That is told apart before anything animates, so that no live value can name one. */
export const iconOrFileOption = option.custom<
  Animatable<string> | IconFile,
  Animated<string> | { readonly file: IconFile }
>({
  ...kind,
  expects: `${kind.expects}, or a path`,
  schema: { anyOf: [...(kind.schema?.anyOf as unknown[]), { type: 'string', pattern: `^$|${PATH.source}` }] },
  check: (input, name) => (isFile(input) ? { file: file.kind.check(input, name) } : kind.check(input, name)),
  read: (written, name) =>
    (written.kind === 'text' && isFile(written.text) ? file.kind : kind).read(written, name),
});
