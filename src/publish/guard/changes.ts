// What a run changes about each of its source's people.

import { allOf, peopleIn } from "../../engine/history/revision.js";
import { isStandIn } from "../../engine/verify/claim.js";
import { hasAccess, type PersonKey, workerIdOf } from "../../engine/verify/directory.js";
import { References } from "../../engine/verify/references.js";
import { compareAccess, reinstates } from "./access-changes.js";
import { compareValues } from "./field-changes.js";
import { aliasesOf, type Comparison, END, momentsOf, type Note, readClaim, type Value } from "./moments.js";
import { type ChangeKind, isRemoval, type PersonChange } from "./rule.js";

export interface RunChanges {
  changes: PersonChange[];
  /** The stated terminations, past or to come, that the run takes back. */
  reinstated: PersonChange[];
}

export function listChanges(run: Comparison): RunChanges {
  const people = listTouched(run);
  const momentsFor = momentsOf(run, people);
  const references = new References(run.present.workers, run.claimSet.identities.sources);
  const changes = listRowsWithoutId(run);
  const reinstated: PersonChange[] = [];
  let removesMember = false;

  for (const person of [...people].sort()) {
    const moments = momentsFor(person);
    const name = moments.find(({ old }) => old.values)?.old.values?.name ?? moments[0]?.next.values?.name;
    const noted = new Set<ChangeKind>();
    const note: Note = (kind, from, to, isAhead = false) => {
      if (!noted.has(kind)) changes.push({ person, name, kind, from: textOf(from), to: textOf(to), isAhead });
      noted.add(kind);
    };

    compareAccess(run, person, moments, note);
    removesMember ||= noted.has("removed") && moments.some(({ old }) => old.sa !== undefined);
    if (moments.some((moment) => reinstates(run, person, moment)))
      reinstated.push({ person, name, kind: "returned", from: "terminated", to: "active", isAhead: false });
    // Someone outside the tree has nothing to lose, as when a provider has yet to push their link.
    const asMember = moments.filter(
      ({ old, next }) => old.sa && hasAccess(old.values) && hasAccess(next.values),
    );
    for (const moment of asMember) compareValues(run, references, aliasesOf(run, person), moment, note);
  }
  // Replacing a file that never got into the tree takes nothing from anyone.
  return { changes: removesMember ? changes : changes.filter((change) => !isRemoval(change)), reinstated };
}

/** The source's people whose claim or history changes, less those who are new. */
function listTouched(run: Comparison): Set<PersonKey> {
  const { claimSet, revisions, restated, before, former } = run;
  const touched = [...peopleIn(allOf(revisions)), ...restated.map((alias) => claimSet.personOf(alias))];
  const isKnown = (person: PersonKey): boolean =>
    aliasesOf(run, person).some((alias) => before.people.has(person) || former.has(alias));
  return new Set(touched.filter(isKnown));
}

/** Such a row spares whomever it could be about, so nothing else shows that they have become unreadable. */
function listRowsWithoutId(run: Comparison): PersonChange[] {
  const { restated, former, claimSet, isFirstSync } = run;
  if (isFirstSync) return [];
  return restated
    .filter((alias) => isStandIn(workerIdOf(alias)))
    .filter(
      (alias) => readClaim(run, claimSet.claimOf(alias), END) && !readClaim(run, former.get(alias), END),
    )
    .map((person) => ({
      person,
      name: undefined,
      kind: "unreadable",
      from: null,
      to: "held",
      isAhead: false,
    }));
}

function textOf(value: Value): string | null {
  return value === undefined ? null : String(value);
}
