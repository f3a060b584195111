const NAMED_AT_MOST = 3;

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

export function people(count: number): string {
  return plural(count, "person", "people");
}

export function labelOf(person: { workerId: string; name?: string | null }): string {
  return person.name ? `${person.name} (${person.workerId})` : person.workerId;
}

/** "A", "A and B", or "A, B, C and 40 more": a message stays one sentence however many it covers. */
export function listSome<T>(
  items: readonly T[],
  describe: (item: T) => string,
  most = NAMED_AT_MOST,
): string {
  const shown = items.slice(0, items.length === most + 1 ? most + 1 : most).map(describe);
  const hidden = items.length - shown.length;
  if (hidden > 0) shown.push(`${hidden.toLocaleString("en-US")} more`);
  const last = shown.pop() ?? "";
  return shown.length === 0 ? last : `${shown.join(", ")} and ${last}`;
}

/** Users' text stays text: it can neither start a line of its own nor steer a terminal. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ");
}
