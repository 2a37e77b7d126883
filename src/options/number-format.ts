import { numberWriter } from '../base/number-writer.js';
import { refine } from './compounds.js';
import type { Option } from './option.js';
import { text } from './scalars.js';

/** A pattern such as `0.0`, `#,##0` or `0%`. Its value is the function that writes a number so. */
export function numberFormat(): Option<string | number, (value: number) => string, true> {
  return refine(text(), numberWriter);
}
