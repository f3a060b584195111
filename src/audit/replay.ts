import { frameOf } from "../accounts/accounts.js";
import { historyReader } from "../accounts/history-reader.js";
import { selectOne, type Transaction } from "../db/database.js";
import { heldPeriods } from "../history/holds.js";
import { Relations } from "../history/relations.js";
import { allOf, peopleIn, reviseHistory } from "../history/revision.js";
import { sweep } from "../history/sweep.js";
import { ledgerOf, loadState } from "../publish/state.js";
import { loadHolds } from "../quarantine/holds.js";
import { FOREVER, type Instant } from "../time/instant.js";
import { listErased } from "../tombstones/marks.js";
import { workerIdOf } from "../verify/directory.js";

/**
 * Derives the tenant's whole history afresh from its claims, and gives those whose stored history is
 * another. The transaction must see one state throughout.
 */
export async function findUnfounded(tx: Transaction, tenantId: number): Promise<string[]> {
  const { horizon, isAwaitingUpgrade } = await selectOne<{ horizon: Instant; isAwaitingUpgrade: boolean }>(
    tx,
    `select instant_of(coalesce(replayable_from, '-infinity')) as horizon,
            next_change_at <= greatest(replayable_from, '0001-01-01') as "isAwaitingUpgrade"
     from tenants
     where id = $1`,
    [tenantId],
  );
  const state = await loadState(tx, tenantId);
  const ledger = ledgerOf(state);
  // Until its first run after an upgrade, a tenant has published nothing that can be replayed.
  if (isAwaitingUpgrade || ledger.start() === FOREVER) return [];

  const since = Math.max(horizon, ledger.start());
  const frame = frameOf(state.accounts, state.persons);
  const stored = await historyReader(tx, tenantId, state).load(undefined, since);
  const relations = new Relations(ledger, frame.branch);
  const course = {
    ledger,
    relations,
    frame,
    scope: undefined,
    stored,
    since,
    now: FOREVER - 1,
    focus: since,
  };
  const { history } = sweep(course, heldPeriods(await loadHolds(tx, tenantId), ledger));
  // Versions that differed only in what was erased are still two, where the claims now give one.
  for (const id of await listErased(tx, tenantId)) {
    for (const { people } of [stored, history]) people.delete(state.persons.keyOf(id));
  }
  return [...peopleIn(allOf(reviseHistory(stored, history)))].map(workerIdOf).sort();
}
