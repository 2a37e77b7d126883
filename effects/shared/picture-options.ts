import { option } from '../../src/index.js';

export const fitOption = option.choice(['auto', 'contain', 'cover', 'crisp', 'fill', 'none']);

/** What images and sprites take to change their colours. */
export const inkOptions = {
  color: option
    .either(option.choice(['auto']), option.color(), ({ text }) => /^auto$/i.test(text))
    .optional()
    .about(
      'Shows it in one colour. auto lights a dark shape on transparent, and leaves other pictures alone.',
    ),
  invert: option.boolean().default(false).about('Shows its negative. What is transparent stays so.'),
};
