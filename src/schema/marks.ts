/** Normalising sorts the accents on a letter in quadratic time: a megabyte of them takes minutes. */
export const MAX_MARKS = 250;

/** The two halfwidth sound marks of kana become combining ones under NFKC. */
const MARK = String.raw`[\p{M}\uff9e\uff9f]`;
const LONG_RUN = new RegExp(`(?<!${MARK})(${MARK}{${MAX_MARKS}})${MARK}+`, "gu");
const START_OF_LONG_RUN = new RegExp(`(?<!${MARK})${MARK}{${MAX_MARKS + 1}}`, "u");

export function hasTooManyMarks(text: string): boolean {
  return text.length > MAX_MARKS && START_OF_LONG_RUN.test(text);
}

/** The text in NFC, less the accents that one letter has beyond the limit. */
export function toNfc(text: string): string {
  return (hasTooManyMarks(text) ? text.replace(LONG_RUN, "$1") : text).normalize("NFC");
}
