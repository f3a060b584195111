const NO_MANAGER_MARKERS = new Set(["", "null", "n/a", "none", "-", "0", "xx", "no_manager"]);

/** In `managerSource`, the source whose mapping it is. */
export const OWN_SOURCE = "self";

/**
 * Whether a manager reference says "nobody", in any letter case. Ask only after the reference has
 * failed to match a worker, because `0` and `XX` are real ids in some rosters.
 */
export function isNoManagerMarker(reference: string, extra: readonly string[] = []): boolean {
  const folded = reference.trim().toLowerCase();
  return NO_MANAGER_MARKERS.has(folded) || extra.some((marker) => marker.trim().toLowerCase() === folded);
}

/** An id without what spreadsheets change: letter case and leading zeros. `007` and `7` share a key. */
export function looseKey(id: string): string {
  const folded = id.toLowerCase();
  return folded.startsWith("0") ? folded.replace(/^0+(?=.)/, "") : folded;
}
