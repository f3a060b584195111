// The limits on text and JSON from outside, whichever way it comes.

/** Normalising sorts the accents on a letter in quadratic time: a megabyte of them takes minutes. */
const MAX_MARKS = 250;

/** The two halfwidth sound marks of kana become combining ones under NFKC. */
const MARK = String.raw`[\p{M}\uff9e\uff9f]`;
const LONG_RUN = new RegExp(`(?<!${MARK})(${MARK}{${MAX_MARKS}})${MARK}+`, "gu");
const START_OF_LONG_RUN = new RegExp(`(?<!${MARK})${MARK}{${MAX_MARKS + 1}}`, "u");

function hasTooManyMarks(text: string): boolean {
  return text.length > MAX_MARKS && START_OF_LONG_RUN.test(text);
}

/** The text in NFC, less the accents that one letter has beyond the limit. */
export function toNfc(text: string): string {
  return (hasTooManyMarks(text) ? text.replace(LONG_RUN, "$1") : text).normalize("NFC");
}

export const MAX_JSON_DEPTH = 16;

/** Whether lists and objects nest so deep that walking them could exhaust the stack. */
export function isTooDeep(value: unknown, depth = 1): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > MAX_JSON_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** JSON can carry a NUL or half a surrogate pair, but PostgreSQL cannot store either. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Cs}]/u.test(text);
}

/** What a text holds that no request or setting may, if anything. */
export function faultOfText(text: string): string | undefined {
  if (!isStorable(text)) return "a NUL or half a surrogate pair";
  return hasTooManyMarks(text) ? `more than ${MAX_MARKS} accents on one letter` : undefined;
}
