// Whether a run takes a person's access away, or gives it.

import { RETURN_WINDOW_MS } from "../../engine/claims/absences.js";
import { stateAt, valuesEverStated } from "../../engine/claims/statements.js";
import { hasAccess, type PersonKey, type PersonValues } from "../../engine/verify/directory.js";
import { statusOn } from "../../engine/verify/employment.js";
import { DAY_MS, type Instant, through } from "../../platform/time/instant.js";
import { valueAt } from "../../platform/time/schedule.js";
import { aliasesOf, type Comparison, type Moment, type Note, readClaim } from "./moments.js";

export function compareAccess(run: Comparison, person: PersonKey, moments: Moment[], note: Note): void {
  const { claimSet, focus, now } = run;
  const [present, end] = [moments[0], moments.at(-1)] as [Moment, Moment];
  const hasAccessNow = hasAccess(present.old.values);
  // A start that is put off, or a corrected last day in the past, takes nobody's access away.
  const loss = moments.find(
    (moment) =>
      losesAccess(moment) && (moment.at === focus || moment === end || (hasAccessNow && moment.at >= now)),
  );
  if (loss) {
    const isAbsent = aliasesOf(run, person).every(
      (alias) => stateAt(claimSet.claimOf(alias)?.statements ?? [], through(loss.at))?.absent,
    );
    const outcome = hasAccess(loss.next.values) ? "not in the tree" : loss.next.values?.status;
    note("removed", loss.old.values?.status, isAbsent ? "absent" : outcome, !losesAccess(present));
    if (isAbsent) note("absent", loss.old.values?.status, "absent");
  }

  const gain = moments.find(
    ({ at, old, next }) => at >= now && !hasAccess(old.values) && hasAccess(next.values),
  );
  if (hasAccessNow || !gain || isBeingProvisioned(run, person)) return;
  const [old, next] = [present.old.values, gain.next.values as PersonValues];
  if (old?.status === "terminated") {
    if (isRehire(old, next)) return;
    const since = absentSince(run, person, now);
    const neverLeft = since !== undefined && gain.at - since <= RETURN_WINDOW_MS;
    note(neverLeft ? "activated" : "returned", neverLeft ? "absent" : old.status, next.status);
  } else if (old || (gain === present && wasPending(run, person))) {
    note("activated", old?.status ?? "pending", next.status);
  }
}

/** Whether the run takes back a stated termination, past or to come. */
export function reinstates(run: Comparison, person: PersonKey, { at, old, next }: Moment): boolean {
  const isRevived = at >= run.now && old.values?.status === "terminated" && hasAccess(next.values);
  return isRevived && absentSince(run, person, at) === undefined;
}

/** When the source stopped listing someone of whom it had stated no termination. */
function absentSince(run: Comparison, person: PersonKey, at: Instant): Instant | undefined {
  const { former, claimSet } = run;
  for (const alias of aliasesOf(run, person)) {
    const statements = former.get(alias)?.statements ?? [];
    const state = stateAt(statements, through(at));
    const since = statements.findLast(({ absent, from }) => absent && from <= through(at))?.from;
    if (!state?.absent || since === undefined) continue;
    const day = claimSet.calendar.dateOf(since);
    if (state.records.some((record) => statusOn(record, day) !== "terminated")) return since;
  }
  return undefined;
}

function wasPending(run: Comparison, person: PersonKey): boolean {
  const { former, now } = run;
  return aliasesOf(run, person).some((alias) => readClaim(run, former.get(alias), now)?.kind === "upcoming");
}

/** Some providers create a user switched off, and switch them on a moment later. That is a hire. */
function isBeingProvisioned(run: Comparison, person: PersonKey): boolean {
  const { former, claimSet, source, now } = run;
  if (!valueAt(claimSet.entries.policies.get(source) ?? [], now)?.pushed) return false;
  return aliasesOf(run, person).every((alias) => {
    const claim = former.get(alias);
    if (!claim || now - (claim.statements[0]?.from ?? now) >= DAY_MS) return false;
    const stated = valuesEverStated(claim).filter((values) => "id" in values || "status" in values);
    return stated.every(({ status }) => !hasAccess({ status: status ?? "active" }));
  });
}

function losesAccess({ old, next }: Moment): boolean {
  return (
    hasAccess(old.values) && (!hasAccess(next.values) || (old.sa !== undefined && next.sa === undefined))
  );
}

function isRehire(old: PersonValues, { hireDate }: PersonValues): boolean {
  if (hireDate === undefined || hireDate === old.hireDate) return false;
  return hireDate >= (old.terminationDate ?? old.hireDate ?? "");
}
