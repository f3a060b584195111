/** Below this many members, reading everyone is about as quick as finding out whom to read. */
const SMALL_TENANT = 1000;

/** How many people a change may be about, and how many it may affect, before it is quicker to verify everyone. */
export function limitsOf(members: number): { changed: number; affected: number } | undefined {
  if (members <= SMALL_TENANT) return undefined;
  return { changed: Math.floor(members / 50), affected: Math.floor(members / 4) };
}
