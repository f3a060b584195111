import { ApplicationFailure } from "@temporalio/activity";
import { formatId } from "../src/reports/ids.js";

/** The reason may quote a row, so it stays in PostgreSQL and out of the workflow's history. */
export function refusalOf(runId: number): ApplicationFailure {
  const message = `Run ${formatId("run", runId)} was refused. Its record in Orgline says why.`;
  return ApplicationFailure.nonRetryable(message, "Refused");
}
