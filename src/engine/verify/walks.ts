// Walks over "each node has at most one parent" graphs. None recurses, so depth is no limit.

type ParentOf<T> = (node: T) => T | null | undefined;

/**
 * Calls `cut` on each loop, which must change the parent of at least one of its nodes. Loops that
 * a cut creates are found too. Loops never share a node, so the order of `nodes` changes nothing.
 */
export function breakLoops<T>(nodes: Iterable<T>, parentOf: ParentOf<T>, cut: (loop: T[]) => void): void {
  const SOUND = -1;
  const placeOnPath = new Map<T, number>();
  const starts = [...nodes];

  for (let start = starts.pop(); start !== undefined; start = starts.pop()) {
    const path: T[] = [];
    // Whoever is in a loop is also above themselves, and most nodes are leaves that need no entry.
    let node = parentOf(start);
    while (node) {
      const place = placeOnPath.get(node);
      if (place === SOUND) break;
      if (place === undefined) {
        placeOnPath.set(node, path.length);
        path.push(node);
        node = parentOf(node);
        continue;
      }
      const loop = path.splice(place);
      for (const member of loop) {
        placeOnPath.delete(member);
        starts.push(member);
      }
      cut(loop);
    }
    for (const walked of path) placeOnPath.set(walked, SOUND);
  }
}

/** Gives the top of any node's chain, in linear time over all calls. The graph must have no loop. */
export function topFinder<T>(parentOf: ParentOf<T>): (node: T) => T {
  const tops = new Map<T, T>();
  return (start) => {
    const path: T[] = [];
    // Most nodes are leaves, which need no entry.
    let node = parentOf(start) ?? start;
    let top = tops.get(node);
    while (top === undefined) {
      path.push(node);
      const parent = parentOf(node);
      top = parent ? tops.get(parent) : node;
      node = parent ?? node;
    }
    for (const walked of path) tops.set(walked, top);
    return top;
  };
}
