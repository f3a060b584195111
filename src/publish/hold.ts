import { valuesEverStated } from "../engine/claims/statements.js";
import type { Finding } from "../engine/verify/finding.js";
import type { Verdict } from "../engine/verify/verify.js";
import {
  releaseHeldPushes,
  standsForHeldPushes,
  type Withheld,
  withholdPushes,
} from "../ingest/runs/held-pushes.js";
import { finishRun, getRun, isSync, type SyncRun } from "../ingest/runs/runs.js";
import { selectOne } from "../platform/db/database.js";
import { formatId } from "../platform/ids.js";
import { type FiledFinding, listFindings, loadEarlier, saveFindings } from "../quarantine/findings.js";
import { reportFinding } from "../quarantine/reports/findings.js";
import { fileFindings } from "./file-findings.js";
import type { Proposal } from "./guard/guard.js";
import { type Cause, describeSpike } from "./guard/spike.js";
import { forgetRuns, saveChanges } from "./guard/store.js";
import { type Outcome, standingOutcome } from "./outcome.js";
import type { Session } from "./plan.js";

const PUSH_REMEDY = "If the provider made these changes by mistake, correct them there.";

/** The finding that holds a run. One that was rejected before stays rejected, and troubles nobody again. */
export async function fileSpike(
  session: Session,
  { run, changes }: Proposal,
  causes: Cause[],
  verdict: Verdict,
): Promise<FiledFinding> {
  const spike = describeSpike(causes, changes, await originOf(session, run));
  if (run.delivery === "withheld") spike.remedy = PUSH_REMEDY;
  // It keeps its identity while more pushes join it.
  if (standsForHeldPushes(run))
    spike.subject = (await findHeldPushes(session, run))?.subject ?? spike.subject;
  const [finding] = await fileFindings(session, [spike], verdict, run);
  return { ...(finding as FiledFinding), heldRunId: run.id };
}

/** A later complete file says all that an earlier one did. An incremental one may not, so it is decided apart. */
async function originOf({ tx }: Session, run: SyncRun): Promise<unknown[]> {
  const origin = [run.source, run.kind, run.effectiveAt];
  if (run.kind === "full" || run.delivery === "withheld" || run.trigger === "schedule") return origin;
  return [...origin, await selectOne(tx, "select sha256 from payloads where id = $1", [run.payloadId])];
}

async function findHeldPushes({ tx }: Session, run: SyncRun): Promise<Finding | undefined> {
  for (const finding of await listFindings(tx, run.tenantId, ["open"])) {
    const held = finding.heldRunId === null ? undefined : await getRun(tx, finding.heldRunId);
    if (held?.sourceId === run.sourceId && isSync(held) && standsForHeldPushes(held)) return finding;
  }
  return undefined;
}

export async function holdRun(
  session: Session,
  { run, changes }: Proposal,
  spike: FiledFinding,
): Promise<Outcome & { status: "held" | "rejected" }> {
  const { tx, tenant } = session;
  const { counts, findings } = await standingOutcome(session);
  await replaceEarlierRun(session, spike);
  await saveFindings(tx, tenant.id, [spike]);
  await saveChanges(tx, run, changes, null);

  const reported = reportFinding(spike);
  const outcome = { counts, findings: [reported, ...findings.filter(({ id }) => id !== reported.id)] };
  if (spike.state === "open") return { status: "held", ...outcome, notes: [] };
  return { status: "rejected", ...outcome, notes: [noteOnRejected(run, spike)] };
}

/** The finding now holds the run that says the same again. */
async function replaceEarlierRun({ tx, tenant }: Session, spike: FiledFinding): Promise<void> {
  const [earlier] = (await loadEarlier(tx, tenant.id, [spike])).values();
  if (!earlier?.heldRunId || earlier.state === "closed") return;
  const run = (await getRun(tx, earlier.heldRunId)) as SyncRun;
  if (standsForHeldPushes(run)) return;
  await tx.query("update runs set status = 'superseded' where id = $1 and status = 'held'", [run.id]);
  await forgetRuns(tx, [run.id]);
}

function noteOnRejected({ source }: SyncRun, { number }: FiledFinding): string {
  return `An operator has already rejected these changes. The source "${source}" is blocked until it sends something else, or ${formatId("finding", number)} is approved.`;
}

/** A dry run's outcome is what an approval would publish, so it must say that the run itself would not. */
export function previewHold(
  run: SyncRun,
  spike: FiledFinding,
  others: FiledFinding[],
  outcome: Outcome,
): Outcome {
  // The findings of a dry run are not stored, so two can be given the same free number.
  const numbers = others.map(({ number }) => number);
  const number = numbers.includes(spike.number) ? numbers.reduce((a, b) => Math.max(a, b)) + 1 : spike.number;
  const notes = [
    "This run would be held, and would publish nothing until an operator approved it.",
    ...(spike.state === "open" ? [] : [noteOnRejected(run, spike)]),
  ];
  return {
    ...outcome,
    findings: [reportFinding({ ...spike, number }), ...outcome.findings],
    notes: [...notes, ...outcome.notes],
  };
}

/** Takes the users whose changes are past a limit out of a run of pushes. */
export async function withholdUsers(
  { tx }: Session,
  { run, claims, personOf }: Proposal,
  causes: Cause[],
): Promise<Withheld> {
  if (run.delivery !== "push" || run.replayOf !== null) return "nothing";
  const people = new Set(causes.flatMap(({ changes }) => changes.map(({ person }) => person)));
  const own = claims.filter(({ key }) => people.has(personOf(key)));
  return withholdPushes(
    tx,
    run,
    new Set(own.flatMap(valuesEverStated).flatMap(({ handle }) => handle ?? [])),
  );
}

export async function rejectRun({ tx }: Session, runId: number): Promise<void> {
  await releaseHeldPushes(tx, (await getRun(tx, runId)) as SyncRun);
  await finishRun(tx, runId, "rejected");
}
