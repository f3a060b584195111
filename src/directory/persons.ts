import { randomUUID } from "node:crypto";
import { copyRows } from "../db/copy.js";
import { selectTuples, type Transaction } from "../db/database.js";
import { type PersonKey, personKey, sourceOf, workerIdOf } from "../verify/directory.js";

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
      const rows = await selectTuples<[string, string]>(
        tx,
        "select id, worker_id from persons where source_id = $1",
        [sourceId],
      );
      for (const [id, workerId] of rows) {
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

  /** Makes a person of each key that has none yet. */
  async admit(tx: Transaction, keys: Iterable<PersonKey>): Promise<void> {
    const newcomers: PersonKey[] = [];
    const nextId = ascendingIds();
    for (const key of keys) {
      if (this.#ids.has(key)) continue;
      this.#ids.set(key, nextId());
      newcomers.push(key);
    }
    const shared = { tenant_id: this.tenantId };
    const target = { table: "persons", shared, columns: ["id", "source_id", "worker_id"] };
    await copyRows(tx, target, newcomers, (key) => [this.idOf(key), this.sourceIdOf(key), workerIdOf(key)]);
  }
}

/** UUIDs of version 7 that end in a counter: ids in order are added at the end of each index, which is cheap. */
function ascendingIds(): () => string {
  const time = Date.now().toString(16).padStart(12, "0");
  const prefix = `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15, -6)}`;
  let count = 0;
  return () => prefix + (count++).toString(16).padStart(6, "0");
}

function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`No stored person matches ${what}.`);
  return value;
}
