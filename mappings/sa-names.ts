import type { RosterRow } from "./roster.js";

/** People take names that differ only in case or spacing for the same. */
export function saKey(name: string): string {
  return name.toLowerCase().replace(/\s+/g, " ");
}

/**
 * Spells each SA in one way, since `west` beside `West` would found a second SA and make somebody its manager.
 * An SA that exists keeps its spelling. A new one gets that of most rows, or else the first by code point.
 */
export function withOneSpellingOfSas(rows: RosterRow[], existing: readonly string[]): RosterRow[] {
  const counts = new Map<string, number>();
  for (const { record } of rows) {
    for (const name of [record.sa, record.parentSa]) if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const byUse = [...counts.keys()].sort().sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  const spellings = new Map([...existing, ...byUse].reverse().map((name) => [saKey(name), name]));
  const known = new Set(existing);
  const spell = (name: string): string => (known.has(name) ? name : (spellings.get(saKey(name)) as string));
  if (byUse.every((name) => spell(name) === name)) return rows;

  return rows.map((row) => {
    const { sa, parentSa } = row.record;
    const respelled = { ...(sa && { sa: spell(sa) }), ...(parentSa && { parentSa: spell(parentSa) }) };
    return { ...row, record: { ...row.record, ...respelled } };
  });
}
