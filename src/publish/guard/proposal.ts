import type { StoredClaim } from "../../engine/claims/changes.js";
import { countWithAccess } from "../../engine/history/tenant-tally.js";
import { limitsOf } from "../../engine/verify/change-limits.js";
import { isStandIn } from "../../engine/verify/claim.js";
import type { SyncRun } from "../../ingest/runs/runs.js";
import type { Plan, Session } from "../plan.js";
import { listChanges } from "./changes.js";
import type { Proposal } from "./guard.js";

/** What the guard needs to know of a sync's plan. */
export function proposalOf(
  { tenant }: Session,
  run: SyncRun,
  plan: Plan,
  claims: readonly StoredClaim[],
): Proposal {
  const { state, claimSet, frame, persons, before, outside } = plan;
  const { source } = run;
  const { now } = tenant;
  const restated = new Set(state.entries.claims.length > 0 ? claims.map(({ key }) => key) : []);
  const former = new Map(
    state.entries.claims.filter(({ key }) => restated.has(key)).map((claim) => [claim.key, claim]),
  );
  const isFirstSync = state.sources.find(({ id }) => id === run.sourceId)?.lastRunId === null;
  const { changes, reinstated } =
    restated.size > 0 || before.people.size > 0
      ? listChanges({
          ...plan,
          source,
          restated: [...restated],
          former,
          isFirstSync,
          branch: frame.branch,
          now,
        })
      : { changes: [], reinstated: [] };

  const countPeople = (): number =>
    (new Map(outside?.withAccess).get(source) ?? 0) +
    (countWithAccess(before, claimSet.identities, now).get(source) ?? 0);
  return {
    run,
    claims,
    changes: changes.map((change) => ({ ...change, personId: persons.findId(change.person) })),
    reinstated,
    hasNewcomers: claims.some(({ key, workerId }) => !former.has(key) && !isStandIn(workerId)),
    limits: limitsOf(state.settings.churn),
    countPeople,
    personOf: (alias) => claimSet.personOf(alias),
  };
}
