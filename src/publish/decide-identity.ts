import { KnownClaims } from "../directory/claims/known.js";
import { getSource } from "../directory/tenants/sources.js";
import { decideIdentities, type IdentityDecision } from "../engine/claims/decide-identity.js";
import { sourceOf, workerIdOf } from "../engine/verify/directory.js";
import { aliasesIn, type Finding } from "../engine/verify/finding.js";
import { assignRun, type DecisionRun } from "../ingest/runs/runs.js";
import { InputError } from "../platform/errors.js";
import { FOREVER } from "../platform/time/instant.js";
import { publishFeedDecision } from "./decide-feed.js";
import type { Outcome } from "./outcome.js";
import type { Session } from "./plan.js";

/** Says whether the rows that these identity_changed findings hold are the same person's, or a new one's. */
export async function decideIdentity(
  session: Session,
  decision: DecisionRun,
  findings: readonly Finding[],
  kind: IdentityDecision["kind"],
): Promise<Outcome> {
  const { tx, tenant } = session;
  const { calendar } = tenant;
  if (decision.request.effective) {
    throw new InputError(
      "This holds from when the row first came. Decide it with no date. Nothing was changed.",
    );
  }
  const aliases = findings.flatMap(aliasesIn);
  const [name = "", another] = new Set(aliases.map(sourceOf));
  if (another) {
    throw new InputError(
      "These rows are from several sources. Decide those of one at a time. Nothing was changed.",
    );
  }

  const source = await getSource(tx, tenant.id, name);
  const run = await assignRun(tx, decision, source);
  const workerIds = aliases.map(workerIdOf);
  const known = await new KnownClaims(tx, { source, calendar }).loadWithFormerHolders(workerIds);
  const { claims, renames } = decideIdentities(known, workerIds, { kind, run: run.id, calendar });
  const feed = { source, next: source, claims, renames: new Map(renames), policyFrom: FOREVER };
  return publishFeedDecision(session, run, feed);
}
