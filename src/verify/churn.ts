import { labelOf, listSome, people } from "../wording.js";
import { digestOfText } from "./claim.js";
import { type Directory, hasAccess, homesOf, type PersonKey, workerIdOf } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";

/** A run is held if it passes both. */
export interface ChurnLimits {
  percent: number;
  people: number;
}

export const DEFAULT_CHURN_LIMITS: ChurnLimits = { percent: 20, people: 5 };

/** The people of the source whose run is in question. */
export interface Population {
  has(key: PersonKey): boolean;
  /** How many of them had access before the run. */
  count(): number;
  /** How many more lost it in recent runs that count together with this one. */
  lostLately?: number;
}

/** A file that was cut short looks just like a mass dismissal, so a person must tell them apart. */
export function findChurnSpike(
  before: Directory,
  after: Directory,
  population: Population,
  limits: ChurnLimits,
): Finding | undefined {
  const [homes, newHomes] = [homesOf(before), homesOf(after)];
  const keepsAccess = (key: PersonKey): boolean =>
    hasAccess(after.people.get(key)) && (newHomes.has(key) || !homes.has(key));
  const losing = [...before.people.keys()]
    .filter((key) => hasAccess(before.people.get(key)) && !keepsAccess(key) && population.has(key))
    .sort();
  const { lostLately = 0 } = population;
  const lost = losing.length + lostLately;
  // Replacing a file that never got into the tree takes nothing from anyone.
  if (lost <= limits.people || !losing.some((key) => homes.has(key))) return undefined;

  const total = Math.max(population.count(), losing.length) + lostLately;
  if (100 * lost <= total * limits.percent) return undefined;

  const share = Math.round((100 * lost) / total);
  const names = listSome(losing, (key) =>
    labelOf({ workerId: workerIdOf(key), name: before.people.get(key)?.name }),
  );
  const lately = lostLately > 0 ? `, with ${people(lostLately)} removed in the last day` : "";
  return createFinding({
    code: "churn_spike",
    subject: digestOfText(JSON.stringify(losing)),
    workers: losing,
    message: `This run would remove ${losing.length.toLocaleString("en-US")} of the source's ${people(total)} (${share}%${lately}): ${names}.`,
    remedy: "If the export was cut short, sync a complete one.",
  });
}
