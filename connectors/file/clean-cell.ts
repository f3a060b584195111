import { toNfc } from "../../src/platform/schema/storable.js";

const MAX_SHARED_VALUES = 16_384;
const NEEDS_CLEANING = /[^ -~]|^[ '=]| $/;
/** A terminal's control sequences, such as colours, and its commands, such as links and window titles. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const ESCAPE_SEQUENCE = /\x1b\[[0-?]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
/** Controls but tab and line feed, lone surrogates, and marks that only steer layout. */
const INVISIBLE = /[^\P{Cc}\t\n]|[\p{Cs}\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/gu;
const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
/** `="007"` is how exports keep leading zeros from a spreadsheet. */
const TEXT_FORMULA = /^="([^"]*)"$/;
/** `'=1+1` is how exports, ours too, keep text from running as a formula. */
const FORMULA_GUARD = /^'(?=[=+\-@])/;
/** The parser keeps the quotes of a cell that has spaces after its closing quote. */
const PADDED_QUOTES = /^"(.*)"[ \t]+$/s;

/**
 * A cell as it looks on screen: trimmed, in NFC, and with nothing in it that PostgreSQL refuses or a terminal
 * obeys. Text from every feed goes through here: files, SCIM, vendors, webhooks and log-ins.
 */
export function cleanCell(cell: string): string {
  if (!NEEDS_CLEANING.test(cell)) return cell;
  const visible = cell
    .replace(PADDED_QUOTES, "$1")
    .replace(ESCAPE_SEQUENCE, "")
    .replace(INVISIBLE, "")
    .replace(NO_BREAK_SPACES, " ")
    .trim()
    .replace(TEXT_FORMULA, "$1")
    .replace(FORMULA_GUARD, "")
    .trim();
  return toNfc(visible);
}

/**
 * `cleanCell` for the cells of one column. Equal cells come back as one string, which spares the
 * memory and the garbage collection of a copy for each row.
 */
export function columnCleaner(): (cell: string) => string {
  const cleaned = new Map<string, string>();
  return (cell) => {
    // A column with this many different values, such as the id, has nothing to share.
    if (cleaned.size > MAX_SHARED_VALUES) return cleanCell(detached(cell));
    let clean = cleaned.get(cell);
    if (clean === undefined) {
      clean = cleanCell(detached(cell));
      cleaned.set(cell, clean);
    }
    return clean;
  };
}

/** V8 makes a longer piece of a string a view, which would keep the whole file's text in memory. */
const LONGEST_COPIED_PIECE = 12;

function detached(cell: string): string {
  return cell.length > LONGEST_COPIED_PIECE ? JSON.parse(JSON.stringify(cell)) : cell;
}
