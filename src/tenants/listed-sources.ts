import { shown } from "../../connectors/http/addresses.js";
import type { Queryable } from "../db/database.js";
import { isFeed, listSources, type Source } from "./sources.js";

/** The shape that outside scripts rely on. */
export interface ListedSource extends Pick<Source, "name" | "role" | "idSpace"> {
  kind: string;
  path: string | null;
  /** Without its query, which may hold a key. */
  url: string | null;
}

/** The oldest first, without Orgline's own sources. */
export async function listFeeds(db: Queryable, tenantId: number): Promise<ListedSource[]> {
  return (await listSources(db, tenantId)).filter(isFeed).map(listed);
}

function listed({ name, role, idSpace, config }: Source): ListedSource {
  const url = config?.url ? shown(new URL(config.url)) : null;
  return { name, kind: config?.kind ?? "csv", role, idSpace, path: config?.path ?? null, url };
}
