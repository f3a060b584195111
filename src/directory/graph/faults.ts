// The rules of the graph beyond the tree. None of them holds anything: no access hangs on nesting or ownership.

import { MANUAL_SOURCE } from "../../engine/verify/directory.js";
import type { Finding } from "../../engine/verify/finding.js";
import { createFinding } from "../../engine/verify/finding.js";
import { compareText, groupBy } from "../../platform/lists.js";
import { labelOf, listSome } from "../../platform/wording.js";
import type { AsOf } from "../people/as-of.js";
import { teamTimeOf } from "../people/as-of.js";
import type { Card } from "../people/cards.js";
import { readCards } from "../people/cards.js";
import { listStoredTeams } from "../teams/teams.js";
import { readNestings } from "./fed/teams.js";
import type { Parents } from "./loops.js";
import { findLoops, nodesAbove, parentsIn } from "./loops.js";
import { readGraph, readUnitTree } from "./read.js";
import type { GraphRecord } from "./record.js";
import { bySubject, textIn } from "./record.js";
import { readStated } from "./stated.js";

export async function findGraphFaults(view: AsOf): Promise<Finding[]> {
  const teams = bySubject(await readGraph(view, "team"));
  const parents = await readTeamParents(view, teams);
  const nameOf = (id: string): string => textIn(teams.get(id), "name") ?? id;
  const findings = [
    ...findLoops(parents).map((loop) => loopFinding("team_cycle", loop, nameOf)),
    ...findLoops(await readUnitParents(view)).map((loop) => loopFinding("org_unit_cycle", loop, String)),
    ...orphanFindings(await findOrphans(view, teams, parents), nameOf),
    ...primaryFindings(await findSecondPrimaries(view)),
  ];
  return findings.map((finding) => ({ ...finding, isOfGraph: true }));
}

export async function readUnitParents(view: AsOf): Promise<Parents> {
  return parentsIn((await readUnitTree(view)).values());
}

/** A parent that is stated by hand does not take a group out of those that its provider lists it in. */
export async function readTeamParents(
  view: AsOf,
  teams?: ReadonlyMap<string, GraphRecord>,
): Promise<Parents> {
  const parents = parentsIn(teams?.values() ?? (await readGraph(view, "team")));
  const groups = (await listStoredTeams(view.tx, view.tenantId, teamTimeOf(view))).filter(
    ({ kind }) => kind === "group",
  );
  for (const [child, parent] of await readNestings(view, groups)) parents.get(child)?.push(parent);
  return parents;
}

function loopFinding(
  code: "team_cycle" | "org_unit_cycle",
  loop: string[],
  nameOf: (id: string) => string,
): Finding {
  const names = listSome(loop.map(nameOf).sort(), (name) => `"${name}"`, 10);
  const what = code === "team_cycle" ? "team" : "org unit";
  return createFinding({
    code,
    subject: JSON.stringify(loop),
    workers: [],
    message:
      loop.length > 1
        ? `The ${what}s ${names} are nested in each other.`
        : `The ${what} ${names} is nested in itself.`,
    remedy: `Take one ${what} out of the loop, at its source or by giving it another parent.`,
  });
}

/** The teams that have neither an owner who is employed nor an org unit, and are in none that has. */
async function findOrphans(
  view: AsOf,
  teams: ReadonlyMap<string, GraphRecord>,
  parents: Parents,
): Promise<GraphRecord[]> {
  const all = [...teams.values()];
  const owners = await readCards(
    view,
    all.flatMap((team) => textIn(team, "owner") ?? []),
  );
  const named = all
    .filter(({ source }) => source === MANUAL_SOURCE)
    .flatMap((team) => textIn(team, "orgUnit") ?? []);
  const units = bySubject(
    named.length > 0 ? await readGraph(view, "org_unit", { subjects: [...new Set(named)] }) : [],
  );

  function isKept(id: string): boolean {
    const team = teams.get(id);
    const [owner, unit] = [owners.get(textIn(team, "owner") ?? ""), textIn(team, "orgUnit")];
    const hasUnit =
      unit !== undefined &&
      (team?.source !== MANUAL_SOURCE || unit === textIn(team, "name") || units.has(unit));
    return hasUnit || (owner?.status ?? "terminated") !== "terminated";
  }
  return all.filter(({ subject }) => !isKept(subject) && !nodesAbove(parents, subject).some(isKept));
}

function orphanFindings(orphans: GraphRecord[], nameOf: (id: string) => string): Finding[] {
  if (orphans.length === 0) return [];
  const ids = orphans.map(({ subject }) => subject);
  const names = listSome(ids.map(nameOf).sort(), (name) => `"${name}"`);
  return [
    createFinding({
      code: "orphaned_team",
      subject: "teams",
      workers: [],
      teams: ids,
      message: `${ids.length === 1 ? `The team ${names} has` : `The teams ${names} have`} neither an owner nor an org unit.`,
      remedy: "Give each an owner or an org unit, or nest it in a team that has one.",
    }),
  ];
}

/** Those with a primary position by hand, and another besides. The verifier finds those whom a feed gives two. */
export async function findSecondPrimaries(view: AsOf, people?: string[]): Promise<Card[]> {
  const stated = (await readStated(view, "position", { subjects: people })).filter(isPrimary);
  if (stated.length === 0) return [];
  const positions = await readGraph(view, "position", { subjects: stated.map(({ subject }) => subject) });
  const several = [...groupBy(positions.filter(isPrimary), ({ subject }) => subject)].filter(
    ([, own]) => own.length > 1,
  );
  return [
    ...(
      await readCards(
        view,
        several.map(([personId]) => personId),
      )
    ).values(),
  ];
}

function isPrimary({ attributes }: GraphRecord): boolean {
  return attributes.primary === true;
}

function primaryFindings(holders: Card[]): Finding[] {
  if (holders.length === 0) return [];
  const sorted = holders.toSorted((a, b) => compareText(a.ref, b.ref));
  return [
    createFinding({
      code: "second_primary",
      subject: MANUAL_SOURCE,
      workers: sorted.map(({ ref }) => ref),
      message: `${listSome(sorted, labelOf)} ${sorted.length === 1 ? "has" : "have"} a primary position by hand, and another besides.`,
      remedy: "End the position that was given by hand, or say that it is not primary.",
    }),
  ];
}
