import type { PersonKey } from "../../engine/verify/directory.js";
import { groupBy } from "../../platform/lists.js";

type Manager = PersonKey | null | undefined;

/** Level by level, so that everyone comes after all who are above them in their SA. */
export function fromTheTop<SaMembership extends { sa: string; manager: PersonKey | null }>(
  memberships: SaMembership[],
  managerOf: (key: PersonKey, sa: string) => Manager,
): SaMembership[] {
  const depthsBySa = new Map<string, (manager: Manager) => number>();
  const levels = groupBy(memberships, ({ sa, manager }) => {
    const depthBelow = depthsBySa.get(sa) ?? depthsBy((key) => managerOf(key, sa));
    depthsBySa.set(sa, depthBelow);
    return depthBelow(manager);
  });
  const ordered: SaMembership[] = [];
  for (const [, level] of [...levels].sort(([a], [b]) => a - b)) {
    for (const membership of level) ordered.push(membership);
  }
  return ordered;
}

/** Gives the depth of a manager's reports. Only managers are remembered, who are few. */
function depthsBy(managerOf: (key: PersonKey) => Manager): (manager: Manager) => number {
  const depths = new Map<Manager, number>();
  return (manager) => {
    const known = depths.get(manager);
    if (known !== undefined) return known;
    const line: PersonKey[] = [];
    let above = manager;
    for (; above && !depths.has(above); above = managerOf(above)) line.push(above);
    let depth = depths.get(above) ?? 0;
    for (const key of line.reverse()) {
      depth += 1;
      depths.set(key, depth);
    }
    return depth;
  };
}
