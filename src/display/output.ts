/** Anything that shows a part of the picture and is no chip of ledloom's: a strip, a panel, a window. */
export interface Output {
  /** Names it in errors. */
  readonly name?: string;
  /** Whether a pixel is three bytes, red, green and blue, or one. True unless set. */
  readonly color?: boolean;
  /** What a byte is: `linear` for an LED's duty, the default; `srgb` for a device that applies gamma itself. */
  readonly levels?: 'linear' | 'srgb';
  /** Has a still shown again after this many ms, for a device that forgets. */
  readonly keepAlive?: number;
  /** Runs when the display opens. It and the others are left out under `emulate`. */
  open?(): unknown;
  /**
   * Takes its pixels, row by row, whenever they change. A promise holds back the next call. A failure is
   * reported once and retried, while the other tiles play on.
   */
  show(bytes: Uint8Array): unknown;
  /** Runs once every tile has had its pixels, for devices that should all show them at the same moment. */
  latch?(): unknown;
  /** @internal The duty that the LEDs show for each byte, where they have fewer steps. */
  readonly shownDuties?: Uint8Array;
  /** @internal Hears that the display sleeps or wakes. A sleeping display calls `show` no more. */
  setAsleep?(isAsleep: boolean): void;
  /** @internal What is wrong, for one that goes on sending all the same. */
  trouble?(): string | undefined;
  /** @internal Looks for such trouble, and shows nothing. */
  examine?(): Promise<string | undefined>;
  /** Runs when the display closes, after a dark picture. */
  close?(): unknown;
}

export function isOutput(input: unknown): boolean {
  return typeof (input as Partial<Output> | null)?.show === 'function';
}
