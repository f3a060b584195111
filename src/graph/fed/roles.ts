// The job code names a role.

import type { Viewpoint } from "../../people/viewpoint.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { linkOf, OF_THESE_PEOPLE, readNamed, selectFed } from "./versions.js";

export function readFedRoles(view: Viewpoint, { subjects }: RecordFilter): Promise<GraphRecord[]> {
  return readNamed(view, "role", "job_code", subjects);
}

export async function readFedAssignments(
  view: Viewpoint,
  { subjects, objects }: RecordFilter,
): Promise<GraphRecord[]> {
  const rows = await selectFed<{ code: string }>(
    view,
    "job_code as code",
    `${OF_THESE_PEOPLE} and job_code is not null and ($5::text[] is null or job_code = any ($5))`,
    [subjects, objects],
  );
  return rows.map((row) => linkOf("role_assignment", row, row.code));
}
