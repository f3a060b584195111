import type { Connector } from "../../../connectors/connector.js";
import type { Access } from "../../../connectors/fetch.js";
import type { Kind } from "../../../connectors/kind.js";
import type { Source } from "../../directory/tenants/sources.js";
import { withSecrets } from "../../platform/config/secrets.js";
import type { SourceConfig } from "../../platform/config/source.js";
import type { Database } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { vaultOf } from "./vault.js";

/** A source's connector, with all that it needs. */
export interface Connection {
  kind: Kind;
  connector: Connector;
  settings: Record<string, unknown>;
  access: Access;
}

/** Loaded on demand, so that a sync of a file does not wait for the schemas. */
export async function kindOf(name = "csv"): Promise<Kind> {
  return (await import("../../../connectors/kinds.js")).requireKind(name);
}

export async function isFetched(config: SourceConfig | null): Promise<boolean> {
  return Boolean(config?.url ?? config?.path) && (await kindOf(config?.kind)).load !== undefined;
}

export async function connectTo(database: Database, { id, name, config }: Source): Promise<Connection> {
  const kind = await kindOf(config?.kind);
  if (!config || !kind.load || !(await isFetched(config))) {
    throw new InputError(
      `The source "${name}" has nothing to fetch. Give it a path or a url with \`orgline source add\`.`,
    );
  }
  const access = { vault: vaultOf(database, id), publicOnly: config.publicOnly ?? false };
  return { kind, connector: await kind.load(), settings: withSecrets(config), access };
}
