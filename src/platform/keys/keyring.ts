import type { Queryable } from "../db/database.js";
import { selectOne } from "../db/database.js";
import { deriveKey } from "../runtime/cipher.js";
import { ensureSecretKey, newKey } from "../runtime/secret-key.js";
import type { Sealed, Sealing } from "../runtime/secrets.js";
import { seal, unseal } from "../runtime/secrets.js";
import type { Settings } from "../runtime/settings.js";
import { readSettings } from "../runtime/settings.js";

/** All follow from one data key, which the database holds sealed by the installation's key. */
export interface Keyring {
  /** For raw payloads, and the pages and webhooks that become them, and for SCIM resources and pushes. */
  payloads: Buffer;
  attributes: Buffer;
  /** These key hashes: the nonces of attributes, the marks of erased people, and what SCIM users are looked up by. */
  nonces: Buffer;
  marks: Buffer;
  terms: Buffer;
}

const DATA_KEY: Sealing = {
  what: "This database's data key",
  lastResort: 'read under "A lost key" in docs/security.md what else can be done',
};

/** Makes the keys on first use. */
export async function openKeyring(db: Queryable, settings = readSettings()): Promise<Keyring> {
  const dataKey = unseal((await findDataKey(db)) ?? (await createDataKey(db, settings)), settings, DATA_KEY);
  return {
    payloads: deriveKey(dataKey, "orgline payloads"),
    attributes: deriveKey(dataKey, "orgline attributes"),
    nonces: deriveKey(dataKey, "orgline nonces"),
    marks: deriveKey(dataKey, "orgline marks"),
    terms: deriveKey(dataKey, "orgline terms"),
  };
}

export async function findDataKey(db: Queryable): Promise<Sealed | null> {
  return (await selectOne<{ sealed: Sealed | null }>(db, "select data_key as sealed from installation"))
    .sealed;
}

async function createDataKey(db: Queryable, settings: Settings): Promise<Sealed> {
  ensureSecretKey(settings);
  const { sealed } = await selectOne<{ sealed: Sealed }>(
    db,
    "update installation set data_key = coalesce(data_key, $1) returning data_key as sealed",
    [seal(newKey(), settings)],
  );
  return sealed;
}
