import type { Framebuffer } from '../../graphics/framebuffer.js';
import type { Size } from '../../graphics/geometry.js';
import type { Framing } from './fit.js';

/** A named animation within a sprite sheet. */
export interface Tag {
  /** The frames of its first pass. */
  readonly frames: readonly number[];
  /** Whether every second pass runs backwards. */
  readonly isPingPong: boolean;
  readonly passes: number;
}

export interface SheetLayout {
  /** How many frames the file lists. Those after them are its layers put together. */
  readonly listed: number;
  /** For each of those, the listed frames that it is made of, from the bottom up. */
  readonly merged: readonly (readonly number[])[];
  /** The frames that play when no tag is chosen. */
  readonly order: readonly number[];
  /** A tag is read when it is asked for, so that a faulty one spoils no other. */
  readonly tags: ReadonlyMap<string, () => Tag>;
}

/** An image whose header has been read, so that it can be refused before any pixel costs time. */
export interface OpenedImage extends Size {
  /** Milliseconds for each frame, as the file has them. */
  readonly delays: readonly number[];
  readonly plays: number;
  /** The limit for one frame with 512 MB, which depends on how its format is decoded. */
  readonly mostPixels: number;
  /** A drawing, which costs the same at any stated size. */
  readonly scalable?: boolean;
  /** One of several in its file, chosen for the box that it was opened for. */
  readonly suitsBox?: boolean;
  /** Of a sprite sheet. */
  readonly layout?: SheetLayout;
  /** Of a sprite sheet, whose frames may differ in size: those sizes, and a way to frame each by itself. */
  readonly apart?: {
    readonly sizes: readonly Size[];
    /** Leaves out the frames that have no framing. */
    decode(framings: readonly (Framing | undefined)[]): AsyncIterable<Framebuffer>;
  };
  /** What will not show as it was meant, each to be put after the image's name. */
  readonly warnings?: readonly string[];
  /** The other files that it is made from, or would be if they were there, each with the id of its stamp. */
  readonly otherFiles?: ReadonlyMap<string, string | undefined>;
  /** Gives the first `count` frames. It can be called again. */
  decode(framing: Framing, count: number): AsyncIterable<Framebuffer> | Iterable<Promise<Framebuffer>>;
}
