import { randomUUID } from "node:crypto";
import { selectTuples, type Transaction } from "../db/database.js";
import { type Claim, isStandIn } from "../verify/claim.js";
import { type PersonKey, PLACEHOLDER, personKey, sourceOf, workerIdOf } from "../verify/directory.js";

export const SYSTEM_PERSON = "00000000-0000-0000-0000-000000000000";

/** Translates between the verifier's keys and the stable UUIDs of one tenant's people. */
export class Persons {
  readonly #ids = new Map<PersonKey, string>();
  readonly #keys = new Map<string, PersonKey>();

  private constructor(
    private readonly tenantId: number,
    private readonly sourceIds: ReadonlyMap<string, number>,
  ) {}

  static async load(
    tx: Transaction,
    tenantId: number,
    sourceIds: ReadonlyMap<string, number>,
  ): Promise<Persons> {
    const persons = new Persons(tenantId, sourceIds);
    for (const [source, sourceId] of sourceIds) {
      const sql = "select id, worker_id from persons where source_id = $1";
      for (const [id, workerId] of await selectTuples<[string, string]>(tx, sql, [sourceId])) {
        const key = personKey(source, workerId);
        persons.#ids.set(key, id);
        persons.#keys.set(id, key);
      }
    }
    return persons;
  }

  idOf(key: PersonKey): string {
    return required(this.#ids.get(key), key);
  }

  /** Of a person who was there at loading. */
  keyOf(id: string): PersonKey {
    return required(this.#keys.get(id), id);
  }

  sourceIdOf(key: PersonKey): number {
    return required(this.sourceIds.get(sourceOf(key)), key);
  }

  /**
   * Makes a person of each worker whom a run's staged claims are the first to list, even one whose row
   * is held: a link may lead to them. The statement is short, so the caller can work while it runs.
   */
  async admit(
    tx: Transaction,
    run: { id: number; source: string; sourceId: number },
    staged: readonly Claim[],
  ): Promise<void> {
    const leftOut = staged
      .map((claim) => claim.workerId)
      .filter((workerId) => isStandIn(workerId) || this.#ids.has(personKey(run.source, workerId)));
    const admitted = await selectTuples<[string, string]>(
      tx,
      `insert into persons (id, tenant_id, source_id, worker_id)
       select ($1 || lpad(to_hex(row_number() over ()), 6, '0'))::uuid, $2, $3, worker_id
       from claims
       where run_id = $4 and superseded_by is null and worker_id <> all ($5)
       returning id, worker_id`,
      [idPrefix(), this.tenantId, run.sourceId, run.id, leftOut],
    );
    for (const [id, workerId] of admitted) this.#ids.set(personKey(run.source, workerId), id);
  }
}

/** "Unmapped Manager" is the one person whom no feed lists. */
export async function createPlaceholder(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query(
    `insert into persons (id, tenant_id, source_id, worker_id)
     select gen_random_uuid(), tenant_id, id, $3
     from sources
     where tenant_id = $1 and name = $2`,
    [tenantId, sourceOf(PLACEHOLDER), workerIdOf(PLACEHOLDER)],
  );
}

/** A UUID of version 7, less six digits for a counter. Ids in order are cheap to add to an index. */
function idPrefix(): string {
  const time = Date.now().toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15, -6)}`;
}

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`No stored person matches ${what}.`);
  return value;
}
