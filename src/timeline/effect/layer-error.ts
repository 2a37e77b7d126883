import { messageOf } from '../../base/errors.js';

/** An effect or an Observable failed while playing. The rest of the scene plays on. */
export class LayerError extends Error {
  override readonly name = 'LayerError';

  constructor(
    /** The name of the layer, or else of its effect. */
    readonly layer: string,
    cause: unknown,
  ) {
    super(`Layer "${layer}" failed: ${messageOf(cause)}`, { cause });
  }
}
