// The page uses this too, so it imports nothing.

/** A display, as far as a picture of it has to know. */
export interface LedShape {
  readonly width: number;
  readonly height: number;
  readonly ring?: boolean;
}

/** Where a picture has the LEDs. The unit is a cell: the distance between neighbours in a matrix. */
export interface LedPlaces {
  readonly width: number;
  readonly height: number;
  centreOf(pixel: number): readonly [x: number, y: number];
}

/** From one LED of a ring to the next, with room for their halos. */
const RING_PITCH = 1.15;

/** A ring has its first LED at the top, and runs clockwise. */
export function ledPlacesOf({ width, height, ring }: LedShape): LedPlaces {
  if (!ring)
    return { width, height, centreOf: (pixel) => [(pixel % width) + 0.5, Math.floor(pixel / width) + 0.5] };
  const radius = RING_PITCH / (2 * Math.sin(Math.PI / Math.max(2, width)));
  const side = Math.ceil(2 * radius + 2);
  return {
    width: side,
    height: side,
    centreOf(pixel) {
      const angle = (2 * Math.PI * pixel) / width;
      return [side / 2 + radius * Math.sin(angle), side / 2 - radius * Math.cos(angle)];
    },
  };
}
