import { isSpreadsheetError } from "./placeholders.js";

/** Three zeros are left alone: `1.000` is a thousand in much of Europe. */
const WHOLE_WITH_POINT = /^(\d+)[.,](?:00?|0{4,})$/;
const SCIENTIFIC = /^\d(?:[.,]\d+E\+?|E\+)\d+$/i;

/** Undoes a spreadsheet's `100.0`. Leading zeros stay. */
export function tidyId(cell: string): string {
  return cell.endsWith("0") ? cell.replace(WHOLE_WITH_POINT, "$1") : cell;
}

/** Whether a spreadsheet replaced the id with something that it cannot be recovered from. */
export function isDestroyedId(cell: string): boolean {
  return SCIENTIFIC.test(cell) || isSpreadsheetError(cell);
}
