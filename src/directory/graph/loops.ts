import type { GraphRecord } from "./record.js";
import { textIn } from "./record.js";

/** From each node to those that it is in. */
export type Parents = ReadonlyMap<string, readonly string[]>;

/** The nodes above one, the nearest first. It is among them only if it is in a loop. */
export function nodesAbove(parents: Parents, start: string): string[] {
  // The set grows as it is walked.
  const above = new Set(parents.get(start));
  for (const node of above) for (const parent of parents.get(node) ?? []) above.add(parent);
  return [...above];
}

/** Each set of nodes that are all above each other, in order. */
export function findLoops(parents: Parents): string[][] {
  const inner = [...new Set([...parents.values()].flat())];
  const above = new Map(inner.map((node) => [node, new Set(nodesAbove(parents, node))]));
  const loopOf = (node: string): string[] =>
    [...(above.get(node) ?? [])].filter((other) => above.get(other)?.has(node)).sort();
  return inner.sort().flatMap((node) => {
    const loop = loopOf(node);
    return loop[0] === node ? [loop] : [];
  });
}

export function parentsIn(records: Iterable<GraphRecord>): Map<string, string[]> {
  return new Map([...records].map((record) => [record.subject, [textIn(record, "parent") ?? []].flat()]));
}
