// People's names as others write them: in either order, with initials, and with or without accents.

const REMARK = /\([^()]*\)|\[[^[\]]*\]/g;
const COURTESY_TITLE = /^(?:(?:dr|prof|mr|mrs|ms|mx)(?:\. ?| ))+/;
/** Unicode has no accent to take off these. */
const PLAIN_LETTERS: Record<string, string> = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** A name without case, accents, punctuation or word order: "RUIZ, Ana" is "Ana Ruíz". */
export function nameKey(name: string): string {
  return (withoutAccents(name).match(/[\p{L}\p{N}]+/gu) ?? []).sort().join(" ");
}

function withoutAccents(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

export interface Name {
  /** In plain lower-case letters, with `Ruiz, Ana` turned round. A hyphenated name is one word. */
  words: string[];
  /** The same for any order of its words. */
  key: string;
  /** The given and the family name, whichever is which. Missing for a name of one word. */
  ends?: [string, string];
}

export function readName(text: string): Name {
  const plain = withoutAccents(text.replace(REMARK, " "))
    .replace(/[øłđıßæœ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(/['’`]/g, "");
  const ordered = givenNameFirst(plain.trim()).replace(COURTESY_TITLE, "");
  const words = ordered.replaceAll("-", "").match(/[\p{L}\p{N}]+/gu) ?? [];
  // In `Ruiz Ana M.` the initial is a middle name's, and in `Ana R.` the family name's.
  const last = words.findLast((word, index) => index > 0 && !isInitial(word)) ?? words[1];
  return { words, key: nameKey(ordered), ends: last === undefined ? undefined : [words[0] as string, last] };
}

/** `Ruiz, Ana` as `Ana Ruiz`. */
export function givenNameFirst(name: string): string {
  return name.replace(/^([^,]+), ?([^,]+)$/, "$2 $1");
}

/** One character is a whole name in scripts that have no letter case. */
export function isInitial(word: string): boolean {
  return word.length === 1 && word !== word.toUpperCase();
}

function pairKey(one: string, other: string): string {
  return one < other ? `${one} ${other}` : `${other} ${one}`;
}

/** What a written name is looked up by. */
export function keysOfWrittenName({ key, ends }: Name): string[] {
  return ends ? [key, pairKey(...ends)] : [key];
}

/** What a person's name is found by: each of the keys that a shorter form of it has. */
export function keysOfName(name: Name): string[] {
  const [first = "", last = ""] = name.ends ?? [];
  const abbreviated = (word: string, other: string): string[] =>
    isInitial(word.charAt(0)) ? [pairKey(word.charAt(0), other)] : [];
  return [...keysOfWrittenName(name), ...abbreviated(first, last), ...abbreviated(last, first)];
}

/** Whether a written name is a person's, but for initials and middle names: `A. Ruiz` for `Ana María Ruiz`. */
export function isShortFor(written: Name, name: Name): boolean {
  if (!written.ends || !name.ends || written.ends.every(isInitial)) return false;
  const [first, last] = written.ends;
  const fitsEnds = (one: string, other: string): boolean => standsFor(first, one) && standsFor(last, other);
  if (!fitsEnds(...name.ends) && !fitsEnds(name.ends[1], name.ends[0])) return false;

  const [given, own] = [middleOf(written), middleOf(name)];
  const areAmong = (some: string[], others: string[]): boolean =>
    some.every((one) => others.some((other) => standsFor(one, other) || standsFor(other, one)));
  // `A. van Dam` is no evidence for Ana Dam, though `Ana María Ruiz` is for Ana Ruiz.
  const mayHaveMore = !written.ends.some(isInitial) || given.every(isInitial);
  return areAmong(given, own) || (mayHaveMore && areAmong(own, given));
}

function standsFor(word: string, full: string): boolean {
  return word === full || (isInitial(word) && full.startsWith(word));
}

function middleOf({ words, ends }: Name): string[] {
  const last = words.lastIndexOf(ends?.[1] ?? "");
  return words.filter((_, index) => index !== 0 && index !== last);
}

/** Whether two names could be one person's, with a nickname or a new surname. */
export function shareAWord(one: string, other: string): boolean {
  const [words, others] = [one, other].map((name) => readName(name).key.split(" ")) as [string[], string[]];
  return words.some((word) => word !== "" && !isInitial(word) && others.includes(word));
}
