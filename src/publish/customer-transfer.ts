import type { NamedAccount } from "../directory/accounts/names.js";
import { loadOverrides, type OverrideEdit } from "../directory/claims/overrides.js";
import type { PersonKey } from "../engine/verify/directory.js";
import { type Batch, eventOf, idsOf, type Publication } from "../outbound/events/append.js";
import type { EventManager } from "../outbound/events/event.js";
import { selectColumn, selectTuples } from "../platform/db/database.js";
import { groupBy } from "../platform/lists.js";
import { FOREVER } from "../platform/time/instant.js";

/** Customers that change hands within one SA. */
export interface Transfer {
  sa: NamedAccount;
  /** All that `from` has there, if undefined. */
  name?: string;
  /** Null for a customer that is new, and for one that goes. */
  from: EventManager | null;
  to: EventManager | null;
}

export interface Handover extends Required<OverrideEdit> {
  events: Batch[];
}

/**
 * A tenant may have far more customers than people, so the verifier is told only who owns any. The
 * caller must publish the overrides that say so.
 */
export async function transferCustomers(publication: Publication, transfers: Transfer[]): Promise<Handover> {
  let events: Batch[] = [];
  for (const transfer of transfers) {
    const { sa, from, to } = transfer;
    const change = { sa: sa.name, before: from && idsOf(from), after: to && idsOf(to) };
    const names = await moveRows(publication, transfer);
    events = events.concat(names.map((name) => eventOf("customer.changed", { ...change, name })));
  }

  const handover: Handover = { added: [], withdrawn: [], events };
  for (const [sa, own] of groupBy(transfers, (transfer) => transfer.sa)) {
    const ids = own.flatMap(({ from, to }) => [from?.personId ?? [], to?.personId ?? []].flat());
    await mirrorOwners(publication, sa, ids, handover);
  }
  return handover;
}

async function moveRows(
  { tx, tenant, runId }: Publication,
  { sa, name, from, to }: Transfer,
): Promise<string[]> {
  const ended = await selectColumn<string>(
    tx,
    `update customers
     set recorded_to = $4
     where owner_id = any (array(select unnest(aliases_of($1)))) and sa_id = $2 and recorded_to is null
       and ($3::text is null or name = $3)
     returning name`,
    [from?.personId, sa.id, name, tenant.recordedAt],
  );
  const names = name === undefined ? ended.sort() : [name];
  if (to) {
    await tx.query(
      `insert into customers (tenant_id, sa_id, owner_id, run_id, recorded_from, name)
       select $1, $2, $3, $4, $5, unnest($6::text[])`,
      [tenant.id, sa.id, to.personId, runId, tenant.recordedAt, names],
    );
  }
  return names;
}

/** By alias, as the customers are, so that the two stay together when people are merged or told apart. */
async function mirrorOwners(
  { tx, tenant }: Publication,
  sa: NamedAccount,
  personIds: string[],
  edit: Required<OverrideEdit>,
): Promise<void> {
  const owning = new Map(
    await selectTuples<[PersonKey, boolean]>(
      tx,
      `select sources.name || ':' || persons.worker_id,
              exists (select from customers where owner_id = persons.id and sa_id + 0 = $2 and recorded_to is null)
       from persons
       join sources on sources.id = persons.source_id
       where persons.id = any (array(select unnest(aliases_of(id)) from unnest($1::uuid[]) as id))`,
      [personIds, sa.id],
    ),
  );
  const overrides = await loadOverrides(tx, tenant.id, undefined, { of: [...owning.keys()] });
  for (const [worker, owns] of owning) {
    const standing = overrides.find(
      (one) => one.kind === "owner" && one.worker === worker && one.sa === sa.name && one.to === FOREVER,
    );
    if (owns && !standing) edit.added.push({ worker, kind: "owner", sa: sa.name, value: "", against: "" });
    if (standing && !owns) edit.withdrawn.push(standing);
  }
}
