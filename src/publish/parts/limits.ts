/** Below this many members, reading everyone is about as quick as finding out whom to read. */
const SMALL_TENANT = 1000;

/** How many aliases a part may have. 0 if so many changes are best verified with everyone. */
export function largestPart(members: number, changes: number): number {
  return members > SMALL_TENANT && changes * 50 <= members ? Math.floor(members / 4) : 0;
}
