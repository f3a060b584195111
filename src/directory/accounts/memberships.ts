import type { Membership } from "../../engine/verify/directory.js";
import { type Queryable, selectColumn } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";
import { OWN_CELLS, type VersionedTable } from "../persons/versions.js";

export const MEMBERSHIPS: VersionedTable<Membership> = {
  table: "membership_versions",
  scope: "sa_id",
  columns: ["sa_id", "manager_id", "home", "suspended"],
  cellsOf: ({ manager, home, suspended }, persons, saId) => [
    saId,
    manager && persons.idOf(manager),
    home,
    suspended,
  ],
  valueOf(row, persons) {
    const [, managerId, home, suspended] = row.slice(OWN_CELLS) as [number, string | null, boolean, boolean];
    return { manager: managerId && persons.keyOf(managerId), home, suspended };
  },
};

/** The ids of those who hang from one of these people at any time from an instant on. */
export function loadReports(db: Queryable, managerIds: string[], from: Instant): Promise<string[]> {
  return selectColumn<string>(
    db,
    `select distinct person_id
     from membership_versions
     where manager_id = any ($1) and recorded_to is null and coalesce(valid_to, 'infinity') >= $2`,
    [managerIds, timestampOf(from)],
  );
}
