// The cost centre names an org unit, and so does each step of a department's path.

import { SYSTEM_SOURCE } from "../../../engine/verify/directory.js";
import { selectAll } from "../../../platform/db/database.js";
import { DAWN, FOREVER } from "../../../platform/time/instant.js";
import type { AsOf } from "../../people/as-of.js";
import { isSeen, timesOf } from "../../people/as-of.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { isWanted } from "../record.js";
import { readNamed } from "./versions.js";

/** Spaces are tried only from their first, or a long run of them would take quadratic time. */
const STEP = /(?:(?<!\s)\s+)?[/\\>]\s*/g;

/** Each level repeats the text of all above it. */
const MAX_LEVELS_ABOVE = 100;

/** `Sales/EMEA` is `Sales` and then `Sales/EMEA`. */
export function pathOf(text: string): { code: string; name: string }[] {
  const ends = [...[...text.matchAll(STEP)].map(({ index }) => index), text.length];
  const steps = text.split(STEP).map((name, step) => ({ code: text.slice(0, ends[step]), name }));
  return [
    ...steps
      .slice(0, -1)
      .filter(({ name }) => name !== "")
      .slice(0, MAX_LEVELS_ABOVE),
    { code: text, name: steps.at(-1)?.name || text },
  ];
}

export async function readDepartmentUnits(view: AsOf): Promise<GraphRecord[]> {
  const units = new Map<string, GraphRecord>();
  const rows = await selectAll<Pick<GraphRecord, "source" | "capturedAt"> & { department: string }>(
    view.tx,
    `select teams.name as department, (select name from sources where id = listed.source_id) as source,
            listed.captured_at as "capturedAt"
     from teams
     join sources on sources.id = teams.source_id and sources.tenant_id = $3 and sources.name = '${SYSTEM_SOURCE}'
     cross join lateral (
       select *
       from person_versions as version
       where department = teams.name and tenant_id + 0 = $3 and status <> 'terminated' and ${isSeen("version")}
       limit 1
     ) as listed
     order by teams.id`,
    [...timesOf(view), view.tenantId],
  );
  for (const { department, ...origin } of rows) {
    pathOf(department).forEach(({ code, name }, step, path) => {
      const attributes = { name, unitType: "department", ...(step > 0 && { parent: path[step - 1]?.code }) };
      units.set(code, {
        type: "org_unit",
        subject: code,
        object: "",
        attributes,
        ...origin,
        from: DAWN,
        to: FOREVER,
      });
    });
  }
  return [...units.values()];
}

export async function readFedUnits(view: AsOf, filter: RecordFilter): Promise<GraphRecord[]> {
  const departments = (await readDepartmentUnits(view)).filter((unit) => isWanted(filter, unit));
  // Finding cost centres reads all of the tenant's people.
  if (departments.length === filter.subjects?.length) return departments;
  const centres = await readNamed(view, "org_unit", "array[cost_center]", filter.subjects);
  return centres
    .map((centre): GraphRecord => ({ ...centre, attributes: { unitType: "cost_center" } }))
    .concat(departments);
}
