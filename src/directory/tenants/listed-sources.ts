import { shown } from "../../../connectors/http/addresses.js";
import type { SyncSchedule } from "../../platform/config/schedule.js";
import { type Queryable, selectAll, selectColumn } from "../../platform/db/database.js";
import { MODE, type Mode } from "./modes.js";
import { BUILT_IN_SOURCES, type Source } from "./sources.js";

export interface Feed extends Pick<Source, "id" | "name" | "role" | "idSpace"> {
  kind: string;
  path: string | null;
  /** Without its query, which may hold a key. */
  url: string | null;
  mode: Mode;
  schedule: SyncSchedule | null;
}

/** The oldest first, without Orgline's own sources and those that were removed. */
export async function listFeeds(db: Queryable, tenantId: number): Promise<Feed[]> {
  const feeds = await selectAll<Feed>(
    db,
    `select id, name, coalesce(config ->> 'kind', unconfigured_kind) as kind, role, id_space as "idSpace",
            config ->> 'path' as path, config ->> 'url' as url,
            ${MODE} as mode, config -> 'schedule' as schedule
     from sources
     cross join lateral (
       select case when count(*) > 0 then 'scim' else 'csv' end as unconfigured_kind
       from tokens
       where source_id = sources.id
     ) pushed
     where tenant_id = $1 and name <> all ($2) and removed_at is null
     order by id`,
    [tenantId, BUILT_IN_SOURCES],
  );
  return feeds.map((feed) => ({ ...feed, url: feed.url && shown(new URL(feed.url)) }));
}

/** Their names stay taken, because their runs and people are kept. */
export function listRemovedFeeds(db: Queryable, tenantId: number): Promise<string[]> {
  const sql = "select name from sources where tenant_id = $1 and removed_at is not null order by id";
  return selectColumn<string>(db, sql, [tenantId]);
}
