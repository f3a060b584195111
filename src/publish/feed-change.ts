import { isDeepStrictEqual } from "node:util";
import { readingOf, withReading } from "../../mappings/reading.js";
import { Identities } from "../identity/identities.js";
import { findPredecessors } from "../identity/predecessors.js";
import type { StagedRun } from "../runs/normalize.js";
import { type SyncRun, validTimeOf } from "../runs/runs.js";
import { policiesOf, roleOf, type Source, traitsOf } from "../tenants/sources.js";
import { earliest, FOREVER, type Instant } from "../time/instant.js";
import { reschedule, valueAt } from "../time/schedule.js";
import type { Change } from "./plan.js";
import type { TenantState } from "./state.js";

/** A source as it is once a run of it is published. Its policies are the same list if they do not change. */
export function sourceAfter(source: Source, run: SyncRun, { staging }: StagedRun): Source {
  const { layout, policy, policyFrom } = staging;
  const isSamePolicy = isDeepStrictEqual(policy, valueAt(source.policies, validTimeOf(run)));
  return {
    ...source,
    lastRunId: run.id,
    // An incremental file need not have all of the source's columns.
    layout: (run.kind === "incremental" && source.layout) || layout,
    policies: isSamePolicy
      ? source.policies
      : reschedule(source.policies, policy, policyFrom, validTimeOf(run)),
    role: roleOf(source, layout),
    config: run.keepsMapping ? configKeeping(source, run) : source.config,
  };
}

function configKeeping({ config }: Source, { request }: SyncRun): Source["config"] {
  return { kind: "csv", ...config, mapping: withReading(config?.mapping, readingOf(request)) };
}

/** What a sync does to the ledger: its staged claims stand in for those that they supersede. */
export function changeOfSync(
  state: TenantState,
  source: Source,
  run: SyncRun,
  staged: StagedRun,
  now: Instant,
): Change {
  const { claims: inForce, identities, calendar } = state.entries;
  const next = sourceAfter(source, run, staged);
  const sources = state.sources.map((other) => (other.id === source.id ? next : other));

  const people = staged.claims.map(({ key }) => key);
  const replaced = new Set(inForce.length > 0 ? people : []);
  const former = inForce.filter(({ key }) => replaced.has(key));
  const claims = inForce.filter(({ key }) => !replaced.has(key)).concat(staged.claims);
  for (const { key } of former) replaced.delete(key);

  const isNew = (key: string): boolean => inForce.length === 0 || replaced.has(key);
  const changesPolicy = source.policies.length > 0 && next.policies !== source.policies;
  const present = { now, calendar, sources: traitsOf(sources) };
  const claimsFrom = earliest(staged.claims.map(({ changedFrom }) => changedFrom));
  return {
    entries: {
      claims,
      policies: policiesOf(sources),
      identities:
        source.lastRunId === null ? new Identities(identities.links, traitsOf(sources)) : identities,
    },
    people: changesPolicy ? undefined : people,
    from: Math.min(claimsFrom, changesPolicy ? staged.staging.policyFrom : FOREVER),
    focus: run.effectiveAt?.getTime(),
    former,
    links: findPredecessors(claims, identities.links, { changed: staged.claims, isNew }, present),
  };
}
