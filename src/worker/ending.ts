import { failRun, getRun } from "../ingest/runs/runs.js";
import type { Database } from "../platform/db/database.js";
import { ConflictError, InputError } from "../platform/errors.js";
import type { Report } from "../quarantine/reports/report.js";

const STOPPED = "The run was stopped from outside, and nothing was changed.";

/** The report of a run whose workflow has ended, or why it has none. */
export async function readEnding(database: Database, runId: number): Promise<Report> {
  const { status, report, error, errorCode } = await getRun(database, runId);
  if (report) return report;
  if (status === "received") {
    // Workers would otherwise start it again.
    await failRun(database, runId, STOPPED);
    throw new InputError(STOPPED);
  }
  if (error && errorCode) throw new ConflictError(errorCode, error);
  throw new InputError(error ?? STOPPED);
}
