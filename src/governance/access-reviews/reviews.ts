import type { AsOf } from "../../directory/people/as-of.js";
import type { Publication } from "../../outbound/events/append.js";
import { selectAll, selectColumn, selectOne } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { NotFoundError } from "../../platform/errors.js";
import { formatId, parseId } from "../../platform/ids.js";
import type { Period } from "../../platform/time/instant.js";
import { listPresentHolders } from "./holders.js";

export const ITEM_VERDICTS = ["pending", "kept", "revoked", "ended"] as const;

export type ItemVerdict = (typeof ITEM_VERDICTS)[number];

/** What is under review: a team, by its id, or a role, by its code. */
export interface Entitlement {
  type: "team" | "role";
  subject: string;
}

export interface AccessReview {
  id: string;
  name: string;
  entitlement: Entitlement & { name: string };
  from: Date;
  until: Date;
  reviewers: "manager" | "owner";
  openedAt: Date;
  closedAt: Date | null;
  /** For a reviewer, only of their own list. */
  counts: Record<ItemVerdict, number>;
}

export interface ReviewFilter {
  id?: number;
  /** Only those in which this person has something to decide, or has decided. */
  reviewerId?: string;
}

/** A condition on `campaign_items`. */
export function isOnListOf(reviewerId: string): string {
  return `(${reviewerId}::uuid is null or ${reviewerId} = any (deciders) or ${reviewerId} = person_of(decided_by))`;
}

/** The latest first. Someone who is undecided but no longer has the access counts as `ended`. */
export async function listReviews(
  view: AsOf,
  filter: ReviewFilter,
  page?: { limit?: number; before?: number },
): Promise<AccessReview[]> {
  const reviews: AccessReview[] = [];
  for (const review of await loadReviews(view, filter, page))
    reviews.push(await withPresentCounts(view, review, filter.reviewerId));
  return reviews;
}

/** A closed review shows who had access when it was closed, so that its evidence never changes. */
export function resolveAsOf(view: AsOf, { closedAt }: AccessReview): AsOf {
  return closedAt ? { ...view, valid: closedAt.getTime(), recorded: closedAt.getTime() } : view;
}

async function withPresentCounts(
  view: AsOf,
  review: AccessReview,
  reviewerId?: string,
): Promise<AccessReview> {
  const { id, entitlement, counts } = review;
  if (counts.pending === 0) return review;
  const holders = await listPresentHolders(resolveAsOf(view, review), entitlement);
  const undecided = await selectColumn<string>(
    view.tx,
    `select person_of(person_id) from campaign_items where campaign_id = $1 and verdict = 'pending' and ${isOnListOf("$2")}`,
    [parseId("review", id), reviewerId],
  );
  const pending = undecided.filter((personId) => holders.has(personId)).length;
  return { ...review, counts: { ...counts, pending, ended: counts.ended + undecided.length - pending } };
}

/** With the counts of the stored verdicts, which takes no look at who has access. */
async function loadReviews(
  { tx, tenantId }: AsOf,
  { id, reviewerId }: ReviewFilter,
  { limit, before }: { limit?: number; before?: number } = {},
): Promise<AccessReview[]> {
  const rows = await selectAll<Omit<AccessReview, "id"> & { id: number }>(
    tx,
    `select id, name,
            json_build_object(
              'type', case when role is null then 'team' else 'role' end,
              'subject', coalesce(role, team_id::text),
              'name', coalesce(role collate "default", (select name from teams where id = team_id))
            ) as entitlement,
            period_from as "from", period_to as until, reviewers, opened_at as "openedAt", closed_at as "closedAt", counts
     from campaigns, lateral (
       select json_object_agg(verdict, count) as counts
       from (select verdict, count(*) from campaign_items where campaign_id = id and ${isOnListOf("$3")} group by 1) as tally
     ) as items
     where tenant_id = $1 and ($2::integer is null or id = $2) and ($3::uuid is null or counts is not null)
       and ($4::integer is null or id < $4)
     order by id desc
     limit $5`,
    [tenantId, id, reviewerId, before, limit],
  );
  const none = { pending: 0, kept: 0, revoked: 0, ended: 0 };
  return rows.map((row) => ({ ...row, id: formatId("review", row.id), counts: { ...none, ...row.counts } }));
}

export async function requireReview(view: AsOf, id: number, reviewerId?: string): Promise<AccessReview> {
  return withPresentCounts(view, await requireStoredReview(view, id, reviewerId), reviewerId);
}

/** For a caller that has no use for the counts. */
export async function requireStoredReview(
  view: AsOf,
  id: number,
  reviewerId?: string,
): Promise<AccessReview> {
  const [review] = await loadReviews(view, { id, reviewerId });
  if (review) return review;
  throw new NotFoundError(
    `There is no review ${formatId("review", id)}. \`orgline review list\` lists them.`,
  );
}

export async function insertReview(
  { tx, tenant, runId }: Publication,
  { name, entitlement, reviewers }: Pick<AccessReview, "name" | "reviewers"> & { entitlement: Entitlement },
  period: Period,
): Promise<number> {
  const [teamId, role] =
    entitlement.type === "team" ? [entitlement.subject, null] : [null, entitlement.subject];
  const { id } = await selectOne<{ id: number }>(
    tx,
    `insert into campaigns (tenant_id, run_id, opened_at, name, team_id, role, period_from, period_to, reviewers)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9)
     returning id`,
    [
      tenant.id,
      runId,
      tenant.recordedAt,
      name,
      teamId,
      role,
      timestampOf(period.from),
      timestampOf(period.to),
      reviewers,
    ],
  );
  return id;
}

export async function markReviewClosed({ tx, tenant }: Publication, id: number): Promise<void> {
  await tx.query("update campaigns set closed_at = $2 where id = $1", [id, tenant.recordedAt]);
}
