/** Unchanged rows that are read all the same, to show that the file is still read as it was. */
export const WITNESS_ROWS = 300;

/** Whether leaving rows out is worth the comparison. */
export function isWorthExcerpting(rows: number, toRead: number): boolean {
  return rows >= 2000 && toRead * 4 <= rows;
}
