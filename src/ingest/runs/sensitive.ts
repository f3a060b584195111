import { SENSITIVE_FIELDS } from "../../../mappings/fields.js";
import type { Roster } from "../../../mappings/roster.js";
import { encryptAttributes } from "../../platform/keys/attributes.js";
import { openKeyring } from "../../platform/keys/keyring.js";
import type { RunReading } from "./runs.js";

export async function encryptSensitive({ tx, source }: RunReading, { rows, layout }: Roster): Promise<void> {
  if (!SENSITIVE_FIELDS.some((field) => field in layout.columns)) return;
  const keys = await openKeyring(tx);
  for (const { record } of rows) encryptAttributes(keys, source.id, record);
}
