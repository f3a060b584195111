import { type FiledFinding, listFindings, saveFindings } from "../quarantine/findings.js";
import { reportFinding } from "../reports/findings.js";
import { dropHeldRemovals, takesInHeldRemovals } from "../runs/removals.js";
import { finishRun, getRun, isSync, type SyncRun } from "../runs/runs.js";
import type { Finding } from "../verify/finding.js";
import type { Verdict } from "../verify/verify.js";
import { fileFindings } from "./file-findings.js";
import { type Outcome, standingOutcome } from "./outcome.js";
import type { Session } from "./plan.js";

const PUSH_REMEDY = "If they were taken out of the provider's scope by mistake, assign them again.";

export async function fileSpike(
  session: Session,
  run: SyncRun,
  spike: Finding,
  verdict: Verdict,
): Promise<FiledFinding> {
  const worded = takesInHeldRemovals(run)
    ? {
        ...spike,
        remedy: PUSH_REMEDY,
        subject: (await findHeldRemovals(session, run))?.subject ?? spike.subject,
      }
    : spike;
  const [finding] = await fileFindings(session, [worded], verdict, run);
  return { ...(finding as FiledFinding), heldRunId: run.id };
}

/** The finding keeps its identity while more removals join it. */
async function findHeldRemovals({ tx }: Session, run: SyncRun): Promise<Finding | undefined> {
  for (const finding of await listFindings(tx, run.tenantId, ["open"])) {
    const held = finding.heldRunId === null ? undefined : await getRun(tx, finding.heldRunId);
    if (held?.sourceId === run.sourceId && isSync(held) && takesInHeldRemovals(held)) return finding;
  }
  return undefined;
}

/** A spike that an operator rejected before stays rejected, and troubles nobody again. */
export async function holdRun(
  session: Session,
  spike: FiledFinding,
): Promise<Outcome & { status: "held" | "rejected" }> {
  const { counts, findings } = await standingOutcome(session);
  await saveFindings(session.tx, session.tenant.id, [spike]);

  const reported = reportFinding(spike);
  const outcome = { counts, findings: [reported, ...findings.filter(({ id }) => id !== reported.id)] };
  if (spike.state === "open") return { status: "held", ...outcome, notes: [] };
  const notes = ["An operator has already rejected the removal of these people."];
  return { status: "rejected", ...outcome, notes };
}

export async function rejectRun({ tx }: Session, runId: number): Promise<void> {
  await finishRun(tx, runId, "rejected");
  await dropHeldRemovals(tx, (await getRun(tx, runId)) as SyncRun);
}
