import { count } from '../base/words.js';

export const FILE_LIMITS = { megabytes: 1, depth: 100, values: 100_000 };

export const TOO_DEEP = `this is nested past the limit of ${FILE_LIMITS.depth} levels. Flatten it.`;
export const TOO_MANY = `the file is over the limit of ${count(FILE_LIMITS.values, 'value')}, aliases counted in full. Split it.`;
