import type { NewOverride } from "../directory/claims/overrides.js";
import type { Finding } from "../engine/verify/finding.js";
import type { Verdict } from "../engine/verify/verify.js";
import { refuse } from "../platform/errors.js";

/** What the verifier made of a manual change, at its own instant and over all the time to come. */
interface Verified {
  focused: Verdict;
  findings: readonly Finding[];
}

const PLACING: NewOverride["kind"][] = ["manager", "root", "seat"];

/**
 * Refuses a manual change that the verifier holds for a role rule, or that opens a finding of one.
 * `loadOpen` gives the findings from before the change.
 */
export async function requireRoleRules(
  added: readonly NewOverride[],
  { focused, findings }: Verified,
  loadOpen: () => Promise<readonly Finding[]>,
): Promise<void> {
  const placed = added.filter(({ kind, field }) => PLACING.includes(kind) || field === "role");
  for (const { worker } of placed) {
    const { heldBy } = focused.workers.get(worker) ?? {};
    if (heldBy?.code === "role_rule") refuseRoleFault(heldBy);
  }

  // A role bears on the person's reports too. A leaving is never refused, whatever it does to those who stay.
  const bearsOnOthers = added.some(
    ({ field, value }) => field === "role" || (field === "status" && value !== "terminated"),
  );
  const own = new Set(placed.map(({ worker }) => worker));
  const faults = (bearsOnOthers ? findings : focused.findings)
    .filter(isOfRoles)
    .flatMap((finding) => finding.workers.map((worker) => ({ finding, worker })))
    .filter(({ worker }) => bearsOnOthers || own.has(worker));
  if (faults.length === 0) return;

  const open = (await loadOpen()).filter(isOfRoles);
  const known = new Map(open.map(({ subject, workers }) => [subject, new Set(workers)]));
  const fresh = faults.find(({ finding, worker }) => !known.get(finding.subject)?.has(worker));
  if (fresh) refuseRoleFault(fresh.finding);
}

function isOfRoles({ code }: Finding): boolean {
  return code === "role_rule";
}

function refuseRoleFault({ message, remedy }: Finding): never {
  refuse("role_rule", `That would break a role rule: ${message} ${remedy}`);
}
