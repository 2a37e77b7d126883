import type { CommonState, Control } from '../protocol.js';
import { button, element, rebuild, showValue } from './dom.js';

/** A longer list is easier to type. */
const MOST_SWATCHES = 16;
/** What a list starts as, where the effect's own colours showed before. */
const FIRST_COLORS = ['#000000', '#ff8800', '#ffffff'];

export interface PaletteField {
  readonly element: HTMLElement;
  /** `written` is the option as it is set, and `colors` what that stands for. */
  show(written: string | undefined, colors: readonly string[] | undefined): void;
}

/** A swatch for each colour of a list, and the named palettes. `set` takes the option as a file would have it. */
export function paletteField(
  { name, min = 1 }: Control,
  palettes: CommonState['palettes'],
  set: (written: string) => void,
): PaletteField {
  const swatches = element('div', { class: 'swatches' });
  let colors: readonly string[] = [];
  const change = (changed: readonly string[]): void => {
    showSwatches(changed);
    set(`[${changed.join(', ')}]`);
  };
  const swatchOf = (index: number): HTMLElement => {
    const swatch = element('input', { type: 'color', 'aria-label': `Colour ${index + 1} of ${name}` });
    // A picker has no alpha, so the colour keeps its own.
    swatch.addEventListener('input', () => change(colors.with(index, swatch.value + colors[index].slice(7))));
    return swatch;
  };
  const action = (
    label: string,
    title: string,
    isPossible: boolean,
    changed: () => readonly string[],
  ): HTMLElement =>
    button(label, { title, 'aria-label': title, ...(!isPossible && { disabled: '' }) }, () =>
      change(changed()),
    );
  const buttons = (): HTMLElement[] =>
    colors.length === 0
      ? [action('Pick your own', `Pick your own ${name}`, true, () => FIRST_COLORS)]
      : [
          action('+', 'Add a colour', colors.length < MOST_SWATCHES, () => [...colors, ...colors.slice(-1)]),
          action('−', 'Remove the last colour', colors.length > min, () => colors.slice(0, -1)),
        ];
  const showSwatches = (shown: readonly string[]): void => {
    colors = shown;
    // Only when their number changes, as rebuilding would close an open picker.
    rebuild(swatches, colors.length, () => [...colors.map((_, index) => swatchOf(index)), ...buttons()]);
    swatches
      .querySelectorAll('input')
      .forEach((swatch, index) => showValue(swatch, colors[index].slice(0, 7)));
  };

  const choices = Object.entries(palettes).map(([palette, stops]) => {
    const choice = button(palette, { value: palette }, () =>
      set(choice.ariaPressed === 'true' ? '' : palette),
    );
    choice.style.setProperty('--stops', stops.join());
    return choice;
  });
  const named = element(
    'div',
    { class: 'palettes', role: 'group', 'aria-label': `Palettes for ${name}` },
    ...choices,
  );
  return {
    element: element('div', { class: 'palette' }, swatches, named),
    show(written, shown = []) {
      showSwatches(shown);
      for (const choice of choices)
        choice.ariaPressed = String(choice.textContent === written?.trim().toLowerCase());
    },
  };
}
