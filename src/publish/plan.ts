import { frameOf } from "../directory/accounts/accounts.js";
import { loadHistory } from "../directory/accounts/history-reader.js";
import type { Persons } from "../directory/persons/persons.js";
import { findRegrouped } from "../directory/persons/regrouping.js";
import type { LockedTenant } from "../directory/tenants/lock.js";
import { ClaimSet, type ClaimSetEntries } from "../engine/history/claim-set.js";
import type { Frame } from "../engine/history/history.js";
import { type Recomputed, recompute } from "../engine/history/recompute.js";
import type { TenantTally } from "../engine/history/tenant-tally.js";
import type { IdentityLink } from "../engine/identity/identities.js";
import { findMatches } from "../engine/identity/matching.js";
import type { PersonKey } from "../engine/verify/directory.js";
import type { OnProgress } from "../ingest/runs/progress.js";
import { isSync, type Run } from "../ingest/runs/runs.js";
import type { Transaction } from "../platform/db/database.js";
import { earliest, FOREVER, type Instant } from "../platform/time/instant.js";
import { listTreeFindings } from "../quarantine/findings.js";
import { loadHolds } from "../quarantine/holds.js";
import type { TenantState } from "../quarantine/tenant-state.js";

/** The transaction that holds a tenant's lock. Every publication is made in one. */
export interface Session {
  tx: Transaction;
  tenant: LockedTenant;
  onProgress: OnProgress;
}

/** What a run does to a tenant's claim set. */
export interface Change {
  /** Those that differ from the stored ones. */
  entries?: Partial<ClaimSetEntries>;
  /** The aliases that it is about. */
  people?: readonly PersonKey[];
  /** The first instant of which it says anything new. */
  from: Instant;
  /** The instant that it is mainly about, if not the present. */
  focus?: Instant;
  /** Identity links that are yet to be stored. */
  links?: IdentityLink[];
  /** Stored ones that are to end. */
  endedLinks?: IdentityLink[];
  /** The aliases that have just been given their worker id. */
  renamed?: PersonKey[];
  /** The tenant's time zone is another. */
  isRezoned?: boolean;
  /** Runs while the change is being verified. */
  meanwhile?(): Promise<void>;
}

/** All that a run comes to. Nothing of it is written yet. */
export interface Plan extends Recomputed {
  state: TenantState;
  claimSet: ClaimSet;
  frame: Frame;
  persons: Persons;
  links: IdentityLink[];
  endedLinks: IdentityLink[];
  renamed: PersonKey[];
  from: Instant;
  focus: Instant;
  /** Unless everyone was verified: what the others count for. */
  outside?: TenantTally;
}

/** Works out who is who among the people of a state after a change, and then the history that follows from it. */
export async function planRun(
  { tx, tenant }: Session,
  run: Run,
  state: TenantState,
  change: Change,
): Promise<Plan> {
  const { now } = tenant;
  const entries = { ...state.entries, ...change.entries };
  const { links = [], endedLinks = [] } = change;
  const known = entries.identities.with(links, endedLinks);
  const matches = findMatches(entries.claims, known, { now, calendar: entries.calendar });
  const identities = known.with(matches);
  const claimSet = new ClaimSet({ ...entries, identities });
  const persons = state.persons.under(identities);
  const regrouped = findRegrouped(state.persons, persons);

  // What fell due while no worker was running is settled first.
  const overdue = tenant.nextChangeAt <= now ? tenant.nextChangeAt : FOREVER;
  const starts = regrouped.map(({ alias }) => claimSet.claimOf(alias)?.statements[0]?.from ?? FOREVER);
  const from = Math.floor(earliest([change.from, overdue, earliest(starts)]));

  const frame = frameOf(state.accounts, persons);
  const current = {
    claimSet,
    frame,
    now,
    isPartial: state.affected !== undefined,
    loadHistory: (since: Instant) => loadHistory(tx, tenant.id, { ...state, persons }, since),
    holds: await loadHolds(tx, tenant.id),
    findings: state.affected?.findings ?? (await listTreeFindings(tx, tenant.id)),
  };
  const { focus = now, isRezoned } = change;
  const undatedAt = isSync(run) ? run.capturedAt.getTime() : now;
  const changeSet = { runId: run.id, undatedAt, changedFrom: from, focus, isRezoned };
  const recomputed = await recompute(current, changeSet, change.meanwhile);
  return {
    ...recomputed,
    state,
    claimSet,
    frame,
    persons,
    from,
    focus,
    links: [...links, ...matches],
    endedLinks,
    renamed: change.renamed ?? [],
  };
}
