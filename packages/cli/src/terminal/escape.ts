// Controls, line separators, the marks that reorder text, and halves of surrogate pairs.
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Text that stays on one line. Its escapes mean the same in JSON and in a JavaScript string. */
export const oneLine = (text: string): string => text.replace(UNSAFE, escaped)

/** Text that can't steer a terminal. Line feeds and tabs are kept. */
export const printable = (text: string): string =>
  text.replace(UNSAFE, (character) => (character === '\n' || character === '\t' ? character : escaped(character)))
