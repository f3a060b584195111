import { isUtf8 } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { analyse } from "chardet";
import iconv from "iconv-lite";
import { InputError } from "../../../src/errors.js";
import type { Payload } from "../../connector.js";
import { cutInCharacter } from "../cut-off.js";
import type { Encoding } from "./decode.js";
import { type Evidence, gatherEvidence, type Word } from "./non-ascii-words.js";
import {
  ARABIC,
  BALTIC,
  CENTRAL,
  CYRILLIC,
  GREEK,
  HEBREW,
  isSpelledLike,
  RARER_WESTERN,
  type Spelling,
  TURKISH,
  WESTERN,
} from "./spelling.js";

const USUAL_CODE_PAGE = "Windows-1252";
const CODE_PAGES: Record<string, Spelling[]> = {
  [USUAL_CODE_PAGE]: [...WESTERN, ...RARER_WESTERN],
  "Windows-1250": CENTRAL,
  "Windows-1251": CYRILLIC,
  "Windows-1253": GREEK,
  "Windows-1254": TURKISH,
  "Windows-1255": HEBREW,
  "Windows-1256": ARABIC,
  "Windows-1257": BALTIC,
  "ISO-8859-2": CENTRAL,
  "KOI8-R": CYRILLIC,
  CP866: CYRILLIC,
  CP850: WESTERN,
  Macintosh: WESTERN,
};
const EAST_ASIAN = ["Shift_JIS", "EUC-JP", "EUC-KR", "GB18030", "Big5"];
/** The share of words that must look right; the rest may be names from other languages. */
const CLEAR_SHARE = 0.85;
const CHOICES_SHOWN = 4;

interface Reading {
  name: string;
  words: string[];
  share: number;
}

export function assertKnownEncoding(name: string, encoding: string): void {
  if (iconv.encodingExists(encoding) && !/^(hex|base64)$/i.test(encoding)) return;
  throw new InputError(
    `${name}: the mapping's encoding "${encoding}" is not known. Use a name such as utf-8 or windows-1252.`,
  );
}

/** Finds the encoding of a file that is not valid UTF-8, or explains why it cannot be told. */
export async function chooseCodePage(payload: Payload, stated: string | undefined): Promise<Encoding> {
  const evidence = await gatherEvidence(payload);
  const statesUtf8 = stated !== undefined && /^utf-?8$/i.test(stated);
  if (stated !== undefined && !statesUtf8) return { name: stated };
  refuseDamagedUtf8(payload.name, evidence, statesUtf8);

  const { words } = evidence;
  const readings: Reading[] = [];
  for (const [name, languages] of Object.entries(CODE_PAGES)) {
    const decoded = words.map((word) => iconv.decode(word.bytes, name));
    readings.push({ name, words: decoded, share: shareSpelledLike(decoded, languages) });
    await nextTurn();
  }
  const ranked = readings.toSorted((first, second) => second.share - first.share);
  const name = eastAsianEncoding(words) ?? clearWinner(ranked);
  if (name === undefined) throw undecided(payload.name, words, ranked);

  const example = iconv.decode(words[0]?.bytes ?? Buffer.alloc(0), name);
  return {
    name,
    note:
      `The file is not UTF-8 and was read as ${name}, which gives "${example}". ` +
      "If that is wrong, set encoding in the mapping.",
  };
}

function refuseDamagedUtf8(name: string, { words, lastWord }: Evidence, statesUtf8: boolean): void {
  const invalid = words.filter((word) => !isUtf8(word.bytes));
  if (invalid.length <= 1 && lastWord && endsInsideCharacter(lastWord)) throw cutInCharacter(name);
  if (!statesUtf8 && invalid.length > words.length * 0.6) return;

  const [first] = invalid.toSorted((one, other) => one.line - other.line);
  const place = first ? `${name}, line ${first.line}: "${first.bytes.toString()}"` : `${name}: some text`;
  const cause = statesUtf8 ? "is not valid UTF-8" : "is not valid UTF-8, though other text in the file is";
  throw new InputError(
    `${place} ${cause}. Retype it and save the file as UTF-8, or set encoding in the mapping.`,
  );
}

function endsInsideCharacter(word: Buffer): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(word, { stream: true });
    return !isUtf8(word);
  } catch {
    return false;
  }
}

function shareSpelledLike(words: readonly string[], languages: readonly Spelling[]): number {
  return words.filter((word) => isSpelledLike(word, languages)).length / words.length;
}

function eastAsianEncoding(words: readonly Word[]): string | undefined {
  const sample = Buffer.concat(words.flatMap((word) => [word.bytes, Buffer.from(" ")]));
  const [best, next] = analyse(sample).filter((match) => EAST_ASIAN.includes(match.name));
  if (!best || best.confidence < 80 || best.confidence < (next?.confidence ?? 0) + 30) return undefined;
  return iconv.decode(sample, best.name).includes("\ufffd") ? undefined : best.name;
}

function clearWinner(ranked: readonly Reading[]): string | undefined {
  const [best] = ranked;
  if (!best || best.share < CLEAR_SHARE) return undefined;
  // Most Western text can also be read as something else, and hardly ever is.
  if (best.name === USUAL_CODE_PAGE && shareSpelledLike(best.words, WESTERN) === best.share) return best.name;
  // A word or two fit some language or other by chance.
  if (best.words.length < 3) return undefined;
  const rival = ranked.find((reading) => firstDifference(best, reading) !== -1);
  return rival?.share === best.share ? undefined : best.name;
}

function firstDifference(one: Reading, other: Reading): number {
  return one.words.findIndex((word, index) => word !== other.words[index]);
}

function undecided(name: string, words: readonly Word[], ranked: readonly Reading[]): InputError {
  const [best] = ranked;
  const rival = best && ranked.find((reading) => firstDifference(best, reading) !== -1);
  if (!best || !rival || best.share <= 0.5) {
    return new InputError(
      `${name}, line ${words[0]?.line ?? 1}: the file is not UTF-8, and its code page is unclear. ` +
        "Set encoding in the mapping (such as windows-1252, shift_jis, gbk, big5 or euc-kr), " +
        "or save the file as UTF-8.",
    );
  }

  const index = firstDifference(best, rival);
  const likely = ranked.filter((reading) => reading.share >= rival.share);
  const choices = likely
    .filter((reading) => reading === likely.find((other) => other.words[index] === reading.words[index]))
    .slice(0, CHOICES_SHOWN)
    .map((reading) => `"${reading.words[index]}" (${reading.name.toLowerCase()})`);
  return new InputError(
    `${name}, line ${words[index]?.line}: the file is not UTF-8, and its code page is unclear: ` +
      `a word here could be ${choices.join(" or ")}. Set encoding in the mapping, or save the file as UTF-8.`,
  );
}
