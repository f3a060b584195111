const MARKS = String.raw`-+|[–—?.]|#?n/a|n/d|\\n|\((blank|none|null|empty)\)|<null>`;

const NO_NAME = new RegExp(`^(${MARKS})$`, "i");
const NO_TEXT = new RegExp(`^(${MARKS}|null|none|nan)$`, "i");
const NO_VALUE = new RegExp(`^(${MARKS}|null|none|nan|nat|nil|n\\.?a\\.?|nd)$`, "i");

/** For names, where Null, Nan and Na are real. */
export function isNamePlaceholder(cell: string): boolean {
  return NO_NAME.test(cell);
}

/** For free text, where NA may be Namibia or North America. */
export function isTextPlaceholder(cell: string): boolean {
  return NO_TEXT.test(cell);
}

/** For dates, emails, statuses and numbers, where no such word is a value. */
export function isPlaceholder(cell: string): boolean {
  return cell === "" || NO_VALUE.test(cell);
}

export function isSpreadsheetError(cell: string): boolean {
  return cell.startsWith("#") && /^#(REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|#{3,})$/.test(cell);
}
