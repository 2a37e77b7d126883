import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import type { Framing } from './fit.js';

/** An image whose header has been read, so that it can be refused before any pixel costs time. */
export interface OpenedImage extends Size {
  /** Milliseconds for each frame, as the file has them. */
  readonly delays: readonly number[];
  /** Whether short delays are meant, as they are not in formats that browsers play. */
  readonly hasExactDelays?: boolean;
  readonly plays: number;
  /** The limit for one frame, which depends on how its format is decoded. */
  readonly mostPixels: number;
  /** A drawing, which costs the same at any stated size. */
  readonly scalable?: boolean;
  decode(framing: Framing): AsyncIterable<Framebuffer> | Iterable<Framebuffer>;
}

/** A reason to refuse an image, to be put after its name. */
export class ImageProblem extends Error {}

export function cutOff(format: string): ImageProblem {
  return new ImageProblem(`the ${format} file is cut off. Save or download it again.`);
}
