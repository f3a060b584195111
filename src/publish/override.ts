import { frameOf } from "../accounts/accounts.js";
import { historyReader } from "../accounts/history-reader.js";
import { loadLines } from "../claims/lines.js";
import { InputError } from "../errors.js";
import { directoryAt } from "../history/history.js";
import type { DatedOverride, Ledger } from "../history/ledger.js";
import { requireEffect } from "../quarantine/effect.js";
import type { FiledFinding } from "../quarantine/findings.js";
import { manualClaimsFor, type TreeDecision } from "../quarantine/manual-claims.js";
import {
  addOverrides,
  endOverrides,
  loadOverrides,
  type NewOverride,
  requireOverride,
} from "../quarantine/overrides.js";
import { Roll } from "../quarantine/roll.js";
import type { Request } from "../reports/decision.js";
import type { DecisionRun } from "../runs/runs.js";
import { afterFeeds, earliest, type Instant, through } from "../time/instant.js";
import { aliasesIn } from "../verify/finding.js";
import { isAboutLink } from "../verify/overrides.js";
import { statusOf } from "../verify/reading.js";
import { type Outcome, publishAndReport } from "./outcome.js";
import { type Plan, planRun, type Session } from "./plan.js";
import { ledgerOf, loadState, type TenantState } from "./state.js";

// Decisions that are claims by the source `manual`.

export async function overrideFindings(
  session: Session,
  run: DecisionRun,
  findings: FiledFinding[],
  decision: TreeDecision,
): Promise<Outcome> {
  const { tx, tenant } = session;
  const [at = tenant.now, otherTime] = new Set(
    findings.map(({ startsAt }) => validTimeOf(session, run, startsAt)),
  );
  if (otherTime !== undefined) {
    throw new InputError(
      "These findings start on different dates. Decide them one by one. Nothing was changed.",
    );
  }
  const state = await loadState(tx, tenant.id);
  const overriding = new Overriding(session, run, state, at);
  const { roll } = overriding;

  const frame = frameOf(state.accounts, state.persons);
  const reader = historyReader(tx, tenant.id, state);
  const hasLeaver = findings.some(({ code }) => code === "leaver_has_dependants");
  const present = hasLeaver
    ? directoryAt(await reader.load(undefined, tenant.now, tenant.now), frame, tenant.now)
    : undefined;
  const linesOf = await loadLines(tx, tenant.id, findings.flatMap(aliasesIn));
  const asked = findings.flatMap((finding) => {
    const members = present?.accounts.get(finding.sa ?? "")?.members ?? new Map();
    return manualClaimsFor(decision, { finding, roll, members, linesOf });
  });
  // Two findings can be about one person's link.
  const claims = [...new Map(asked.map((claim) => [claim.worker, claim])).values()];

  let plan = await overriding.add(claims);
  const root = claims.find((claim) => claim.kind === "root");
  if (root && decision.kind === "make_root" && decision.attachRest) {
    const rivals = plan.focused.findings.filter(
      ({ code, sa }) => code === "multiple_roots" && sa === root.value,
    );
    plan = await overriding.add(
      rivals.flatMap(({ workers }) => workers.map((key) => roll.linkOverride(key, root.worker))),
    );
  }
  return publishAndReport(session, run, plan);
}

export async function overrideValue(
  session: Session,
  run: DecisionRun,
  { worker, field, value, onlyIfLeft }: Extract<Request, { field: string }>,
): Promise<Outcome> {
  const state = await loadState(session.tx, run.tenantId);
  const overriding = new Overriding(session, run, state, validTimeOf(session, run));
  const { roll } = overriding;
  const key = roll.find(worker);
  const reading = roll.workerOf(key, () => true)?.reading;
  if (onlyIfLeft && (!reading || statusOf(reading) !== "terminated")) {
    throw new InputError(`${roll.labelOf(key)} is no leaver at that time. Nothing was changed.`);
  }
  return publishAndReport(session, run, await overriding.add([roll.valueOverride(key, field, value)]));
}

export async function withdrawOverride(session: Session, run: DecisionRun, id: number): Promise<Outcome> {
  const { tx, tenant } = session;
  const override = await requireOverride(tx, tenant.id, id);
  const at = Math.floor(Math.min(override.to, Math.max(override.from, validTimeOf(session, run))));
  await endOverrides(tx, run.id, [id], { at, how: "withdrawn" });
  const change = { people: [override.worker], from: at, focus: at };
  return publishAndReport(session, run, await planRun(session, run, await loadState(tx, tenant.id), change));
}

/** A decision takes effect when the operator says, else when its finding starts, if that is dated, else now. */
export function validTimeOf({ tenant }: Session, { request }: DecisionRun, findingStart?: Instant): Instant {
  return request.effective ? tenant.calendar.parse(request.effective) : (findingStart ?? tenant.now);
}

/** The overrides of one decision. */
class Overriding {
  readonly roll: Roll;
  readonly #ledger: Ledger;
  readonly #people: string[] = [];

  constructor(
    private readonly session: Session,
    private readonly run: DecisionRun,
    private readonly state: TenantState,
    private readonly at: Instant,
  ) {
    this.#ledger = ledgerOf(state);
    this.roll = new Roll(this.#ledger, session.tenant.name, through(at));
  }

  /** Stores more of them, and plans what follows from all so far. */
  async add(added: NewOverride[]): Promise<Plan> {
    const { session, run, state, at } = this;
    const { tx } = session;
    const start = afterFeeds(at);
    const rivalsOf = (override: NewOverride): DatedOverride[] =>
      this.#ledger.overrides.filter(
        (other) => other.to > Math.max(start, other.from) && areRivals(override, other),
      );

    // A new one takes the place of those before it, and gives way to those that start later.
    const replaced = added.flatMap(rivalsOf).filter(({ from }) => from <= start);
    await endOverrides(
      tx,
      run.id,
      replaced.map(({ id }) => id),
      { at, how: "replaced" },
    );
    const endOf = (override: NewOverride): Instant =>
      earliest(rivalsOf(override).flatMap(({ from }) => (from > start ? from : [])));
    await addOverrides(
      tx,
      run,
      added.map((override) => ({ ...override, to: endOf(override) })),
      at,
    );

    for (const { worker } of [...added, ...replaced]) this.#people.push(worker);
    const entries = { overrides: await loadOverrides(tx, run.tenantId) };
    const plan = await planRun(session, run, state, { entries, people: this.#people, from: at, focus: at });
    requireEffect(added, plan.focused, this.roll);
    return plan;
  }
}

/** A person has one manual link and one manual value of each field, and an SA has one manual root. */
function areRivals(a: NewOverride, b: NewOverride): boolean {
  if (a.kind === "root" && b.kind === "root" && a.value === b.value) return true;
  if (a.worker !== b.worker) return false;
  return (isAboutLink(a) && isAboutLink(b)) || (a.kind === "value" && a.field === b.field);
}
