// What is said of references that find no manager, or find one only loosely.

import { groupBy } from "../../platform/lists.js";
import { labelOf, listSome } from "../../platform/wording.js";
import { createFinding, type Finding } from "./finding.js";
import { recordOf } from "./merge.js";
import type { Match } from "./reference-index.js";
import { managerSourcesOf } from "./references.js";
import { holdLink, inKeyOrder, keysOf, nameSome, type Worker } from "./worker.js";

export type Found = Extract<Match, { kind: "found" }>;

export function referenceOf(worker: Worker): string | undefined {
  return recordOf(worker)?.manager;
}

/** One finding for each reference that fails, however many people use it. */
export function holdDanglingLinks(dangling: Map<Worker, Match>, hasOtherSources: boolean): Finding[] {
  const groups = groupBy(dangling, ([worker, match]) => {
    const subject = `${worker.claim.source}:${referenceOf(worker)}`;
    return match.kind === "disputed" ? `${subject} or ${match.rival}` : subject;
  });
  return [...groups].map(([subject, entries]) => {
    const group = entries.map(([worker]) => worker);
    const first = inKeyOrder(group)[0] as Worker;
    const match = dangling.get(first) as Match;
    const finding = createFinding({
      code: "manager_not_found",
      subject,
      workers: keysOf(group),
      sa: first.sa,
      message: `${nameSome(group)} ${group.length === 1 ? "reports" : "report"} to ${describeFailure(referenceOf(first), match)}.`,
      remedy: remedyFor(first, match, hasOtherSources),
    });
    for (const worker of group) holdLink(worker, finding);
    return finding;
  });
}

function describeFailure(reference: string | undefined, match: Match): string {
  if (match.kind === "several") return `"${reference}", which could be any of ${nameSome(match.workers)}`;
  if (match.kind === "disputed") return `${labelOf(match.worker)}, but the row also names "${match.rival}"`;
  if (match.kind !== "found") return `"${reference}", which matches nobody`;
  if (match.worker.removed) return `${labelOf(match.worker)}, who was removed from "${match.worker.sa}"`;
  const why = match.worker.reading.kind === "upcoming" ? "has not started yet" : "has left";
  return `${labelOf(match.worker)}, who ${why}`;
}

function remedyFor(worker: Worker, match: Match, hasOtherSources: boolean): string {
  if (match.kind === "disputed") {
    return "Make the row name one manager. To read only one column, name it as columns.manager in the mapping, with managerColumns: [].";
  }
  const usual = "Correct the reference, or add the manager's row.";
  const managerSources = managerSourcesOf(worker);
  const isPlain = !hasOtherSources && managerSources.every((source) => source === worker.claim.source);
  if (isPlain || managerSources.length === 0 || referenceOf(worker)?.includes("@")) return usual;
  const searched = `It is looked for in ${listSome(managerSources, (source) => `"${source}"`)}`;
  if (match.kind === "missing") {
    return `${usual} ${searched}. For a manager in another source, set managerSource in the mapping.`;
  }
  return match.kind === "several" && managerSources.length > 1
    ? `${searched}. Set managerSource in the mapping to the one that is meant, or give the manager's email.`
    : usual;
}

const DOUBTS = [
  {
    suffix: "",
    applies: ({ fit }: Found) => fit === "case or zeros",
    opening: "Ignoring letter case and leading zeros, Orgline read",
    remedy: "Write each manager reference exactly as in the manager's own row.",
  },
  {
    suffix: " initials",
    applies: ({ fit }: Found) => fit === "shortened",
    opening: "Allowing for initials and middle names, Orgline read",
    remedy: "Write each manager's name as in their own row, or give their id.",
  },
  {
    suffix: " strays",
    applies: ({ stray }: Found) => stray !== undefined,
    opening: "Going by what else the row says of the manager, Orgline read",
    remedy: "Write each manager's name and email as in their own row.",
  },
];

export function isLoose(match: Found): boolean {
  return match.stray !== undefined || match.fit === "case or zeros" || match.fit === "shortened";
}

/** One warning for each source and kind of doubt. */
export function warnOfLooseMatches(loose: Map<Worker, Found>): Finding[] {
  const matchOf = (worker: Worker): Found => loose.get(worker) as Found;
  return DOUBTS.flatMap(({ suffix, applies, opening, remedy }) => {
    const doubted = inKeyOrder([...loose.keys()].filter((worker) => applies(matchOf(worker))));
    return [...groupBy(doubted, (worker) => worker.claim.source)].map(([source, group]) => {
      const readings = group.map(
        (worker) => `"${matchOf(worker).stray ?? referenceOf(worker)}" as ${labelOf(matchOf(worker).worker)}`,
      );
      return createFinding({
        code: "loose_match",
        subject: `${source}${suffix}`,
        workers: keysOf(group),
        message: `${opening} ${listSome([...new Set(readings)], String)}.`,
        remedy,
      });
    });
  });
}
