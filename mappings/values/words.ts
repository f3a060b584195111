/** Text without case, accents, spaces and punctuation: `Pre-Hire` and `PRE_HIRE` share a key. */
export function wordKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The keys of a comma-separated list. */
export function wordKeys(list: string): string[] {
  return list.split(",").map(wordKey).filter(Boolean);
}

const YES = new Set(
  wordKeys("true, yes, y, 1, x, ja, oui, sí, sim, да, wahr, vrai, verdadero, verdadeiro, waar, j"),
);
const NO = new Set(wordKeys("false, no, n, 0, f, nein, nee, non, não, нет, falsch, faux, falso, onwaar"));

export function readFlag(cell: string): boolean | undefined {
  const key = wordKey(cell.replace(/^([01])[.,]0+$/, "$1"));
  if (YES.has(key)) return true;
  return NO.has(key) ? false : undefined;
}
