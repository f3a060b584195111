/** Whether leaving rows out is worth the comparison. */
export function isWorthExcerpting(rows: number, toRead: number): boolean {
  return rows >= 2000 && toRead * 4 <= rows;
}
