import { writeAccounts } from "../accounts/accounts.js";
import type { Transaction } from "../db/database.js";
import { writeManagers } from "../directory/manages.js";
import { type Writing, writePeople } from "../directory/people.js";
import { endOverrides, listOverrides } from "../quarantine/overrides.js";
import type { OnProgress } from "../runs/progress.js";
import type { Run } from "../runs/runs.js";
import { MANUAL_SOURCE } from "../tenants/names.js";
import { dateOf, type LockedTenant, noteVerdict } from "../tenants/tenants.js";
import { hasChanges } from "../verify/changes.js";
import type { Verdict } from "../verify/verify.js";
import type { TenantState } from "./state.js";

/** The transaction that holds a tenant's lock. Every publication is made in one. */
export interface Session {
  tx: Transaction;
  tenant: LockedTenant;
  onProgress: OnProgress;
}

/** The one write path: nothing else adds person, manages or membership versions of a feed's people. */
export async function publishVerdict(
  session: Session,
  run: Run,
  state: TenantState,
  verdict: Verdict,
): Promise<void> {
  const { tx, tenant, onProgress } = session;
  const { changes } = verdict;
  const validFrom = validTimeOf(run, tenant);
  await endOverrides(tx, run.id, [...verdict.endedOverrides]);
  await noteVerdict(tx, tenant.id, verdict, hasChanges(changes) ? validFrom : null);

  const writing = await prepareWriting(session, run, state, verdict, validFrom);
  const steps = [
    () => writePeople(changes.people, writing),
    () => writeManagers(changes.managers, writing),
    () => writeAccounts(changes, state.accountIds, writing),
  ];
  for (const [index, step] of steps.entries()) {
    onProgress({ step: "publishing", fraction: index / steps.length });
    await step();
  }
}

/** Valid time never runs backwards: a verdict was reached on the latest tree, and holds only from there. */
function validTimeOf(run: Run, { changedFrom }: LockedTenant): Date {
  const wanted = (run.kind !== "decision" && run.effectiveAt) || run.capturedAt;
  return changedFrom && changedFrom > wanted ? changedFrom : wanted;
}

async function prepareWriting(
  { tx, tenant }: Session,
  run: Run,
  { persons, evidence, sourceIds }: TenantState,
  verdict: Verdict,
  validFrom: Date,
): Promise<Writing> {
  const overrides = await listOverrides(tx, tenant.id);
  const linkedByHand = new Set(overrides.filter(({ kind }) => kind !== "row").map(({ worker }) => worker));
  const manualSourceId = sourceIds.get(MANUAL_SOURCE) as number;
  return {
    tx,
    persons,
    before: evidence.published,
    after: verdict.directory,
    stamp: {
      tenantId: tenant.id,
      runId: run.id,
      capturedAt: run.capturedAt,
      validFrom,
      recordedAt: tenant.now,
    },
    validOn: await dateOf(tx, validFrom),
    linkSourceOf: (key) => (linkedByHand.has(key) ? manualSourceId : persons.sourceIdOf(key)),
  };
}
