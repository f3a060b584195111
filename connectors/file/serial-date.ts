const DAY_MS = 86_400_000;
const SERIAL_OF_1970 = 25_569;
export const LAST_SERIAL = 2_958_465;

/** The calendar date of a spreadsheet's day number, as `YYYY-MM-DD`. */
export function serialToDate(serial: number): string {
  return new Date((Math.floor(serial) - SERIAL_OF_1970) * DAY_MS).toISOString().slice(0, 10);
}
