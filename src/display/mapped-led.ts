/** An LED that is placed by hand, or by a board. */
export interface MappedLed {
  /** Its index on the chip: row times columns plus column. */
  readonly led?: number;
  readonly x: number;
  readonly y: number;
  /** The one channel that it shows. Without one, it shows luminance. */
  readonly color?: 'red' | 'green' | 'blue';
  readonly name?: string;
  /** The colour of its own light as #rrggbb, for previews of one that shows luminance. */
  readonly tint?: string;
}
