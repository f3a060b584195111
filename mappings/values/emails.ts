/** Looser than the standard on purpose: addresses in any script and on inside domains are real. */
export const EMAIL = /^[^\s@,;<>]+@[^\s@,;<>]+$/;

/** The address in `mailto:ana@example.com` or `Ana Ruiz <ana@example.com>`. */
export function bareAddress(cell: string): string {
  if (cell.endsWith(">")) return /^[^<>]*<([^<>]+)>$/.exec(cell)?.[1] ?? cell;
  return cell.includes(":") ? cell.replace(/^(mailto|smtp):/i, "") : cell;
}

export function isEmail(cell: string): boolean {
  return EMAIL.test(bareAddress(cell));
}
