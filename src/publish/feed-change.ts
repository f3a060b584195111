import { isDeepStrictEqual } from "node:util";
import { policiesOf, roleOf, type Source, traitsOf } from "../directory/tenants/sources.js";
import type { StoredClaim } from "../engine/claims/changes.js";
import type { Renames } from "../engine/claims/holders.js";
import { Identities, type IdentityLink } from "../engine/identity/identities.js";
import { findPredecessors } from "../engine/identity/predecessors.js";
import type { StagedRun } from "../ingest/runs/normalize.js";
import { pinAfter } from "../ingest/runs/run-mapping.js";
import { type SyncRun, validTimeOf } from "../ingest/runs/runs.js";
import { earliest, FOREVER, type Instant } from "../platform/time/instant.js";
import { reschedule, valueAt } from "../platform/time/schedule.js";
import type { TenantState } from "../quarantine/tenant-state.js";
import type { Change } from "./plan.js";

/** A source as it is once a run of it is published. Its policies are the same list if they do not change. */
export function sourceAfter(source: Source, run: SyncRun, { staging }: StagedRun): Source {
  const { layout, policy, policyFrom } = staging;
  const isSamePolicy = isDeepStrictEqual(policy, valueAt(source.policies, validTimeOf(run)));
  return {
    ...source,
    lastRunId: run.id,
    pin: pinAfter(source, run, staging),
    policies: isSamePolicy
      ? source.policies
      : reschedule(source.policies, policy, policyFrom, validTimeOf(run)),
    role: roleOf(source, layout),
  };
}

/** What a run does to one source: a sync, an undo, or a decision on whose a row is. */
export interface FeedChange {
  source: Source;
  /** The source once the run is published. */
  next: Source;
  /** They stand in for those with the same ids, once the renames are made. One with no statements only withdraws. */
  claims: StoredClaim[];
  renames: Renames;
  /** When its policies first differ, if they do. */
  policyFrom: Instant;
  /** The instant that it is mainly about, if not the present. */
  focus?: Instant;
  /** Whether an identity link loses the evidence that it was made on. */
  endsLink?(link: IdentityLink): boolean;
}

export function feedChangeOfSync(source: Source, run: SyncRun, staged: StagedRun): FeedChange {
  const { claims, staging } = staged;
  return {
    source,
    next: sourceAfter(source, run, staged),
    claims,
    renames: new Map(staging.renames),
    policyFrom: staging.policyFrom,
    focus: run.effectiveAt?.getTime(),
  };
}

/** What that does to the claim set. */
export function changeOfFeed(state: TenantState, feed: FeedChange, now: Instant): Change {
  const { claims: inForce, identities, calendar } = state.entries;
  const { source, next, endsLink } = feed;
  const sources = state.sources.map((other) => (other.id === source.id ? next : other));
  const people = feed.claims.map(({ key }) => key);
  const stated = feed.claims.filter(({ statements }) => statements.length > 0);

  const replaced = new Set(inForce.length > 0 ? people : []);
  const former = inForce.filter(({ key }) => replaced.has(key));
  const claims = inForce.filter(({ key }) => !replaced.has(key)).concat(stated);
  for (const { key } of former) replaced.delete(key);
  const isNew = (key: string): boolean => inForce.length === 0 || replaced.has(key);

  const changesPolicy = source.policies.length > 0 && next.policies !== source.policies;
  const present = { now, calendar, sources: traitsOf(sources) };
  const claimsFrom = earliest(feed.claims.map(({ changedFrom }) => changedFrom));
  return {
    entries: {
      claims,
      policies: policiesOf(sources),
      identities:
        source.lastRunId === null ? new Identities(identities.links, traitsOf(sources)) : identities,
    },
    from: Math.min(claimsFrom, changesPolicy ? feed.policyFrom : FOREVER),
    focus: feed.focus,
    links: findPredecessors(claims, identities.links, { changed: stated, isNew }, present),
    endedLinks: endsLink && identities.links.filter(endsLink),
  };
}
