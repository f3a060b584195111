import type { Author } from "../../directory/audit-trail.js";
import { recordAudit } from "../../directory/audit-trail.js";
import { listTenants } from "../../directory/tenants/tenants.js";
import { dropAllPayloads } from "../../ingest/runs/retention.js";
import type { Database, Transaction } from "../../platform/db/database.js";
import { inTransaction } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { findDataKey, openKeyring } from "../../platform/keys/keyring.js";
import { changeSealedValues, listSealingKeys } from "../../platform/keys/sealed-values.js";
import {
  ensureSecretKey,
  findPreviousKey,
  findSecretKey,
  newKey,
  replaceKeyFile,
} from "../../platform/runtime/secret-key.js";
import { keyIdOf, SealError, seal, unseal } from "../../platform/runtime/secrets.js";
import type { Settings } from "../../platform/runtime/settings.js";
import { rebuildScim } from "./rebuild-scim.js";

export interface KeyStatus {
  /** The id of the key here. */
  key: string | null;
  /** The ids of those that the database needs. */
  sealedWith: string[];
}

export async function readKeyStatus(database: Database, settings: Settings): Promise<KeyStatus> {
  const key = findSecretKey(settings);
  return { key: key === undefined ? null : keyIdOf(key), sealedWith: await listSealingKeys(database) };
}

/**
 * Seals everything with the key in the environment, or else with a new one in the home's file. Until it has
 * ended the previous key opens what is left, so workers go on, and it can be run again after a crash.
 */
export async function rotateKey(database: Database, settings: Settings, author: Author): Promise<KeyStatus> {
  await openKeyring(database, settings);
  const old = (await findDataKey(database))?.keyId;
  if (
    settings.secretKey !== undefined &&
    old === keyIdOf(settings.secretKey) &&
    !settings.previousSecretKey
  ) {
    throw new InputError(
      "ORGLINE_SECRET_KEY is the key in use. Set it to a new one, and ORGLINE_PREVIOUS_SECRET_KEY to this one.",
    );
  }

  await inKeyChange(database, async (tx) => {
    await reseal(tx, settings);
  });
  await inKeyChange(database, async (tx) => {
    // A rotation that has overtaken this one may have broken off, and its previous key is about to go.
    const isWhole = (await findDataKey(tx))?.keyId === keyIdOf(ensureSecretKey(settings));
    if (settings.secretKey === undefined && isWhole) replaceKeyFile(settings);
    await reseal(tx, settings);
    await auditEverywhere(tx, author, "rotate_key", { from: old, to: (await findDataKey(tx))?.keyId });
  });
  return readKeyStatus(database, settings);
}

/** For a key that is lost: gives up all that it protected, so that syncs can go on. */
export function abandonKey(database: Database, settings: Settings, author: Author): Promise<void> {
  return inKeyChange(database, async (tx) => {
    const { key, sealedWith } = await readKeyStatus(database, settings);
    const lost = (await findDataKey(tx))?.keyId ?? sealedWith[0];
    const previous = findPreviousKey(settings);
    if (lost === undefined || lost === key || (previous !== undefined && lost === keyIdOf(previous))) {
      throw new InputError("The key here opens this database, so there is nothing to give up.");
    }

    ensureSecretKey(settings);
    await tx.query("update installation set data_key = $1", [seal(newKey(), settings)]);
    await dropAllPayloads(tx);
    await rebuildScim(tx, await openKeyring(tx, settings));
    await auditEverywhere(tx, author, "abandon_key", { from: lost });
  });
}

function inKeyChange(database: Database, work: (tx: Transaction) => Promise<void>): Promise<void> {
  return inTransaction(database, async (tx) => {
    await tx.query("select from installation for update");
    await work(tx);
  });
}

/** What neither key opens stays as it is, and the status goes on naming its key. */
function reseal(tx: Transaction, settings: Settings): Promise<void> {
  return changeSealedValues(tx, (sealed) => {
    try {
      return seal(unseal(sealed, settings), settings);
    } catch (error) {
      if (error instanceof SealError) return sealed;
      throw error;
    }
  });
}

async function auditEverywhere(
  tx: Transaction,
  { actor, reason }: Author,
  action: string,
  details: Record<string, unknown>,
): Promise<void> {
  for (const { id: tenantId } of await listTenants(tx)) {
    await recordAudit(tx, { id: null, tenantId, actor }, { action, reason: reason ?? null, details });
  }
}
