import type { Database } from "../../platform/db/database.js";
import { openScimKeyring } from "../../platform/keys/clear-scim.js";
import type { Keyring } from "../../platform/keys/keyring.js";
import type { StoreOf } from "./protocol.js";

/** Opening the keys costs as much as a create does. They are not kept longer, since `key abandon` replaces them. */
const KEYS_KEPT_MS = 1000;

export function storesIn(database: Database): StoreOf {
  let keys: Promise<Keyring> | undefined;
  function open(): Promise<Keyring> {
    return openScimKeyring(database).then(
      (opened) => {
        setTimeout(forget, KEYS_KEPT_MS).unref();
        return opened;
      },
      (error) => {
        forget();
        throw error;
      },
    );
  }
  function forget(): void {
    keys = undefined;
  }
  return async ({ caller }) => {
    keys ??= open();
    // The database gives every SCIM token a source.
    return { sourceId: caller.sourceId as number, keys: await keys };
  };
}
