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

/** What the recent runs that count together with this one have taken. */
export interface RecentLoss {
  /** Those who lose their access by them, now or on a later date. */
  lost: number;
  /** Those of them who were gone at once, and so are missing from the count of people. */
  gone: number;
}

export const NO_RECENT_LOSS: RecentLoss = { lost: 0, gone: 0 };

/** The people of the source whose run is in question. */
export interface Population {
  has(key: PersonKey): boolean;
  /** How many of them had access before the run. */
  count(): number;
  lately?: RecentLoss;
}

export interface Churn {
  /** How many lose their access. */
  lost: number;
  spike?: Finding;
}

/** A file that was cut short looks just like a mass dismissal, so a person must tell them apart. */
export function judgeChurn(
  before: Directory,
  after: Directory,
  population: Population,
  limits: ChurnLimits,
): Churn {
  const [homes, newHomes] = [homesOf(before), homesOf(after)];
  const keepsAccess = (key: PersonKey): boolean =>
    hasAccess(after.people.get(key)) && (newHomes.has(key) || !homes.has(key));
  const losing = [...before.people.keys()]
    .filter((key) => hasAccess(before.people.get(key)) && !keepsAccess(key) && population.has(key))
    .sort();
  // Replacing a file that never got into the tree takes nothing from anyone.
  if (!losing.some((key) => homes.has(key))) return { lost: 0 };
  return { lost: losing.length, spike: findSpike(losing, before, population, limits) };
}

function findSpike(
  losing: PersonKey[],
  before: Directory,
  population: Population,
  limits: ChurnLimits,
): Finding | undefined {
  const { lately = NO_RECENT_LOSS } = population;
  const lost = losing.length + lately.lost;
  if (lost <= limits.people) return undefined;

  const total = Math.max(population.count() + lately.gone, lost);
  if (100 * lost <= total * limits.percent) return undefined;

  const share = Math.round((100 * lost) / total);
  const names = listSome(losing, (key) =>
    labelOf({ workerId: workerIdOf(key), name: before.people.get(key)?.name }),
  );
  const earlier = lately.lost > 0 ? `, with ${people(lately.lost)} removed in the last day` : "";
  return createFinding({
    code: "churn_spike",
    subject: digestOfText(JSON.stringify(losing)),
    workers: losing,
    message: `This run would remove ${losing.length.toLocaleString("en-US")} of the source's ${people(total)} (${share}%${earlier}): ${names}.`,
    remedy: "If the export was cut short, sync a complete one.",
  });
}
