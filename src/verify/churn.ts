import type { Changes } from "./changes.js";
import { digestOfText } from "./claim.js";
import { type Directory, hasAccess, homesOf, sourceOf, workerIdOf } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import { labelOf, listSome, people } from "./wording.js";

const LARGEST_SHARE = 0.2;
const ALWAYS_ALLOWED = 5;

/** A file that was cut short looks just like a mass dismissal, so a person must tell them apart. */
export function findChurnSpike(
  source: string,
  before: Directory,
  after: Directory,
  changes: Changes,
): Finding | undefined {
  const losing = changes.people
    .filter((key) => hasAccess(before.people.get(key)) && !hasAccess(after.people.get(key)))
    .filter((key) => sourceOf(key) === source)
    .sort();
  if (losing.length <= ALWAYS_ALLOWED) return undefined;

  const total = [...before.people].filter(
    ([key, person]) => sourceOf(key) === source && hasAccess(person),
  ).length;
  if (losing.length <= total * LARGEST_SHARE) return undefined;

  // Replacing a file that never got into the tree takes nothing from anyone.
  const homes = homesOf(before);
  if (!losing.some((key) => homes.has(key))) return undefined;

  const share = Math.round((100 * losing.length) / total);
  const names = listSome(losing, (key) =>
    labelOf({ workerId: workerIdOf(key), name: before.people.get(key)?.name }),
  );
  return createFinding({
    code: "churn_spike",
    subject: digestOfText(JSON.stringify(losing)),
    workers: losing,
    message: `This run would remove ${losing.length.toLocaleString("en-US")} of the source's ${people(total)} (${share}%): ${names}.`,
    remedy: "If the export was cut short, sync a complete one.",
  });
}
