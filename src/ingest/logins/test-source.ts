import { callbackOf } from "../../../connectors/login/protocol.js";
import type { Source } from "../../directory/tenants/sources.js";
import { withSecrets } from "../../platform/config/secrets.js";
import { type Database, selectOne } from "../../platform/db/database.js";
import { readSettings } from "../../platform/runtime/settings.js";
import { loginAddress, protocolOf } from "./login.js";

/** Checks a log-in source's discovery or certificate, and changes nothing. Gives notes, or throws `InputError`. */
export async function testLoginSource(database: Database, source: Source): Promise<string[]> {
  const { config } = source;
  const protocol = await protocolOf(source);
  const notes = await protocol.test(withSecrets(config ?? {}), config?.publicOnly ?? false);

  const tenant = await selectOne<{ name: string }>(
    database,
    "select name from tenants where id = (select tenant_id from sources where id = $1)",
    [source.id],
  );
  const { publicUrl } = readSettings();
  const address = loginAddress(publicUrl ?? "", tenant.name, source.name);
  notes.push(`People log in at ${address}. The provider must send them back to ${callbackOf({ address })}.`);
  if (config?.kind === "saml") notes.push(`Orgline's metadata is at ${address}/metadata.`);
  if (!publicUrl) notes.push("ORGLINE_PUBLIC_URL is not set, so log-ins work only on loopback.");
  return notes;
}
