const NEEDS_CLEANING = /[^ -~]|^[ '=]| $/;
/** Controls but tab and line feed, lone surrogates, and marks that only steer layout. */
const INVISIBLE = /[^\P{Cc}\t\n]|[\p{Cs}\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/gu;
const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
/** `="007"` is how exports keep leading zeros from a spreadsheet. */
const TEXT_FORMULA = /^="([^"]*)"$/;
/** `'=1+1` is how exports, ours too, keep text from running as a formula. */
const FORMULA_GUARD = /^'(?=[=+\-@])/;
/** The parser keeps the quotes of a cell that has spaces after its closing quote. */
const PADDED_QUOTES = /^"(.*)"[ \t]+$/s;

/** A cell as it looks on screen: trimmed, in NFC, and with nothing in it that PostgreSQL refuses. */
export function cleanCell(cell: string): string {
  if (!NEEDS_CLEANING.test(cell)) return cell;
  return cell
    .replace(PADDED_QUOTES, "$1")
    .replace(INVISIBLE, "")
    .replace(NO_BREAK_SPACES, " ")
    .trim()
    .replace(TEXT_FORMULA, "$1")
    .replace(FORMULA_GUARD, "")
    .trim()
    .normalize("NFC");
}
