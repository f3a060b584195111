// What is kept of an erased person: keyed hashes, which know their rows again and give nothing back.

import { createHmac } from "node:crypto";
import { nameKey } from "../../../mappings/managers/names.js";
import { looseKey } from "../../../mappings/references.js";
import type { Queryable, Transaction } from "../../platform/db/database.js";
import { selectAll, selectColumn, selectOne } from "../../platform/db/database.js";
import type { Keyring } from "../../platform/keys/keyring.js";

export interface Tombstone {
  id: number;
  /** A row with a later hire date is a rehire. */
  lastHireDate: string;
}

const PSEUDONYM = /^erased[- ][0-9a-f]{10}(@erased\.invalid)?$/i;

export function isPseudonym(text: string): boolean {
  return PSEUDONYM.test(text);
}

export class Marker {
  constructor(
    private readonly keys: Keyring,
    private readonly tenantId: number,
  ) {}

  /** A worker id, or a provider's id, in its own source. */
  ofAlias(source: string, id: string): string {
    return this.#hash("alias", source, looseKey(id));
  }

  /** It only says that the marks of that name are worth working out. */
  ofName(name: string): string {
    return this.#hash("name", nameKey(name));
  }

  /** A name together with an email or an id, in any source. Either alone may be somebody else's. */
  ofNamed(name: string, emailOrId: string): string {
    return this.#hash("named", nameKey(name), looseKey(emailOrId));
  }

  /** What others write to name them as a manager: in one source, or in any. */
  ofReference(reference: string, source = ""): string {
    return this.#hash("reference", source, looseKey(reference));
  }

  /** Each value has its own, and the same wherever it stands, so the claims still give the same tree. */
  pseudonymOf(erasureId: number, value: string): string {
    const code = this.#hash("pseudonym", erasureId, looseKey(value)).slice(0, 10);
    if (value.includes("@")) return `erased-${code}@erased.invalid`;
    return /\s/.test(value) ? `Erased ${code}` : `erased-${code}`;
  }

  #hash(...parts: unknown[]): string {
    return createHmac("sha256", this.keys.marks)
      .update(JSON.stringify([this.tenantId, ...parts]))
      .digest("hex")
      .slice(0, 32);
  }
}

/** By mark. Of two people with the same, the later counts. */
export async function loadTombstones(db: Queryable, tenantId: number): Promise<Map<string, Tombstone>> {
  const marks = await selectAll<Tombstone & { mark: string }>(
    db,
    `select mark, id, last_hire_date as "lastHireDate"
     from erasures
     join erasure_marks on erasure_id = id
     where tenant_id = $1
     order by id`,
    [tenantId],
  );
  return new Map(marks.map(({ mark, ...tombstone }) => [mark, tombstone]));
}

export function listErased(db: Queryable, tenantId: number): Promise<string[]> {
  return selectColumn<string>(db, "select person_id from erasures where tenant_id = $1", [tenantId]);
}

export async function isErased(db: Queryable, tenantId: number, personId: string): Promise<boolean> {
  const { rowCount } = await db.query("select from erasures where tenant_id = $1 and person_id = $2", [
    tenantId,
    personId,
  ]);
  return rowCount !== 0;
}

export async function countErased(db: Queryable, tenantId: number): Promise<number> {
  return (
    await selectOne<{ count: number }>(db, "select count(*) from erasures where tenant_id = $1", [tenantId])
  ).count;
}

/** A payload is read without the tenant's lock, and is not to be read while an erasure rewrites it. */
export async function lockErasures(
  tx: Transaction,
  tenantId: number,
  mode: "shared" | "exclusive",
): Promise<void> {
  const lock = mode === "shared" ? "pg_advisory_xact_lock_shared" : "pg_advisory_xact_lock";
  await tx.query(`select ${lock}(hashtext('orgline erasures'), $1)`, [tenantId]);
}
