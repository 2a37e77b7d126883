export const CHANNEL_NAMES = ['red', 'green', 'blue'] as const;

/** The channel of an LED that shows a pixel's luminance. */
export const MONO = 3;
