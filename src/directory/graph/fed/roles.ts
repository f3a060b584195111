// The job code names a role.

import { jobCodesOf } from "../../../engine/verify/job-codes.js";
import type { AsOf } from "../../people/as-of.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { isWanted } from "../record.js";
import { linkOf, OF_THESE_PEOPLE, readNamed, selectFed } from "./versions.js";

/** SQL for `jobCodesOf` a row of `person_versions`. The array may hold a null. */
export const JOB_CODES = `(
  case
    when concurrent_job_codes is null then array[job_code]
    else job_code || array(select json_array_elements_text(concurrent_job_codes::json))
  end
)`;

export function readFedRoles(view: AsOf, { subjects }: RecordFilter): Promise<GraphRecord[]> {
  return readNamed(view, "role", JOB_CODES, subjects);
}

export async function readFedAssignments(view: AsOf, filter: RecordFilter): Promise<GraphRecord[]> {
  const rows = await selectFed<{ jobCode: string | null; concurrentJobCodes: string | null }>(
    view,
    'job_code as "jobCode", concurrent_job_codes as "concurrentJobCodes"',
    `${OF_THESE_PEOPLE} and coalesce(job_code, concurrent_job_codes) is not null
     and ($5::text[] is null or ${JOB_CODES} && $5)`,
    [filter.subjects, filter.objects],
  );
  return rows
    .flatMap((row) => jobCodesOf(row).map((code) => linkOf("role_assignment", row, code)))
    .filter((assignment) => isWanted(filter, assignment));
}
