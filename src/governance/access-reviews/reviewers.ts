import { readRecord } from "../../directory/graph/read.js";
import { asOfNow } from "../../directory/people/as-of.js";
import type { Publication } from "../../outbound/events/append.js";
import type { Transaction } from "../../platform/db/database.js";
import { selectAll } from "../../platform/db/database.js";
import { groupBy } from "../../platform/lists.js";
import type { Addressee, Routing } from "../approvals/router.js";
import { ownerOf, Router } from "../approvals/router.js";
import { requireStoredReview } from "./reviews.js";

/** Finds the reviewer of each pending item that turns on these people, or of all. Call it when they have changed. */
export async function rerouteReviews(
  { tx, tenant }: Publication,
  changed: string[] | undefined,
  campaignId?: number,
): Promise<void> {
  const pending = await selectAll<{ campaignId: number; id: string; personId: string }>(
    tx,
    `select campaign_id as "campaignId", person_id as id, person_of(person_id) as "personId"
     from campaign_items
     where verdict = 'pending' and ($2::uuid[] is null or watched && $2) and campaign_id = any (array(
       select id from campaigns where tenant_id = $1 and closed_at is null and id = coalesce($3, id)
     ))`,
    [tenant.id, changed, campaignId],
  );
  if (pending.length === 0) return;

  const router = new Router(await asOfNow(tx, tenant));
  await router.prepare(pending.map(({ personId }) => personId));
  for (const [id, items] of groupBy(pending, (item) => item.campaignId)) {
    const { entitlement, reviewers } = await requireStoredReview(router.view, id);
    const owner = ownerOf(await readRecord(router.view, { ...entitlement, object: "" }));
    const routed: (Routing & { id: string })[] = [];
    for (const item of items) {
      const manager = await router.managerOf(item.personId);
      const addressees = reviewers === "owner" ? [owner, manager] : [manager, owner];
      routed.push({ id: item.id, ...(await routeToEither(router, item.personId, addressees)) });
    }
    await saveReviewers(tx, id, routed);
  }
}

/** The head has no manager, and not everything has an owner. */
async function routeToEither(
  router: Router,
  personId: string,
  [first, second]: Addressee[],
): Promise<Routing> {
  const usual = await router.route(personId, first as Addressee);
  if (usual.approverId) return usual;
  const other = await router.route(personId, second as Addressee);
  return { ...other, watched: [...usual.watched, ...other.watched] };
}

async function saveReviewers(
  tx: Transaction,
  campaignId: number,
  routed: (Routing & { id: string })[],
): Promise<void> {
  await tx.query(
    `update campaign_items as item
     set reviewer_id = routed."approverId", deciders = routed.deciders, watched = routed.watched
     from json_to_recordset($2) as routed (id uuid, "approverId" uuid, deciders uuid[], watched uuid[])
     where campaign_id = $1 and person_id = routed.id
       and (reviewer_id, item.deciders, item.watched) is distinct from (routed."approverId", routed.deciders, routed.watched)`,
    [campaignId, JSON.stringify(routed)],
  );
}
