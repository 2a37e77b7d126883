const LENGTH_STEP = 128;

/**
 * Adds spaces to JSON, so that the packets that we publish have only a few different lengths. The `mqtt` package keeps
 * a tiny Buffer permanently for each packet length below 16 kB, and each of those keeps a whole 8 kB slab of Node's
 * Buffer pool alive. Without padding, a state that changes its length could come to hold 128 MB.
 */
export function padJson(json: string, topic: string): string {
  const length = Buffer.byteLength(topic) + Buffer.byteLength(json);
  return json + ' '.repeat(Math.ceil(length / LENGTH_STEP) * LENGTH_STEP - length);
}
