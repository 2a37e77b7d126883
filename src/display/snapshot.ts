import type { EmulatedChip } from '../emulator/emulated-chip.js';
import type { Layout } from './layout.js';
import type { TileLayout } from './tile-layout.js';
import { MONO } from './channels.js';

/** One pixel of a display, as its emulated LEDs show it. */
export interface SnapshotPixel {
  /** Red, green and blue duty from 0 to 255; all three alike on a one-colour LED. */
  readonly duty: readonly [number, number, number];
  /** The same as linear light from 0 to 1, with the dimming of the current register. */
  readonly light: readonly [number, number, number];
  /** Whether the chip's auto breath drives it. */
  readonly breathing: boolean;
  /** The colour of a one-colour LED as #rrggbb, where its board has a fixed one. */
  readonly tint?: string;
}

/** What the emulated chips show at one moment, decoded from the bytes they were sent. */
export interface Snapshot {
  readonly width: number;
  readonly height: number;
  /** Whether any LED is one of an RGB set. */
  readonly color: boolean;
  /** Row by row; `undefined` where there is no emulated LED. */
  readonly pixels: readonly (SnapshotPixel | undefined)[];
  /** A line a row: `.` for dark, `#` for full duty, `+` for between. */
  toString(): string;
}

type Triple = [number, number, number];

/** What a snapshot needs of an emulated chip, or of whatever stands for a tile. */
export type LightSource = Pick<EmulatedChip, 'duties' | 'breathingLeds' | 'current'>;

export function takeSnapshot(
  { width, height, color }: Layout,
  sources: Iterable<readonly [TileLayout, LightSource]>,
): Snapshot {
  const pixels = new Array<{ duty: Triple; light: Triple; breathing: boolean } | undefined>(
    width * height,
  ).fill(undefined);
  for (const [{ wiring, grid, whiteBalance }, emulator] of sources) {
    const duties = emulator.duties();
    const breathing = new Set(emulator.breathingLeds());
    const lightPerDuty = emulator.current / grid.currents[grid.currentStep] / 255;
    wiring.forEach((led, index) => {
      if (!led) return;
      const pixel = (pixels[led.y * width + led.x] ??= {
        duty: [0, 0, 0],
        light: [0, 0, 0],
        breathing: false,
        ...(led.tint && { tint: led.tint }),
      });
      pixel.breathing ||= breathing.has(index);
      for (const channel of led.channel === MONO ? [0, 1, 2] : [led.channel]) {
        // White balance makes up for unequal LEDs, so to the eye it cancels out.
        const balance = led.channel === MONO ? 1 : whiteBalance[channel] || 1;
        pixel.duty[channel] = duties[index];
        pixel.light[channel] = Math.min(1, (duties[index] * lightPerDuty) / balance);
      }
    });
  }
  const toString = (): string => {
    const marks = pixels.map((pixel) => (pixel ? markOf(Math.max(...pixel.duty)) : ' '));
    return Array.from({ length: height }, (_, y) => marks.slice(y * width, (y + 1) * width).join('')).join(
      '\n',
    );
  };
  return { width, height, color, pixels, toString };
}

function markOf(duty: number): string {
  return duty === 0 ? '.' : duty === 255 ? '#' : '+';
}
