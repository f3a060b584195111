import { ApplicationFailure } from "@temporalio/activity";
import { ServiceError } from "@temporalio/client";
import { OvertakenError } from "../src/ingest/runs/fetched-pages.js";
import { isDatabaseOutage } from "../src/platform/db/outage.js";
import { formatId } from "../src/platform/ids.js";
import { describeFailure } from "../src/platform/runtime/failure.js";
import { isForTemporal } from "./steps.js";

/** The type of a step's failure that a server's absence caused, and not the work. */
export type Outage = "Outage";
const OUTAGE: Outage = "Outage";

// The text of an error may quote a row, so it stays in PostgreSQL and out of the workflow's history.

export function refusalOf(runId: number): ApplicationFailure {
  const message = `Run ${formatId("run", runId)} was refused. Its record in Orgline says why.`;
  return ApplicationFailure.nonRetryable(message, "Refused");
}

/** Temporal tries the step again, and keeps only the error's class, code and frames. */
export function withoutText(error: unknown): unknown {
  if (isForTemporal(error)) return error;
  const { failure = "Error", code, frames = [] } = describeFailure(error as Error);
  const message = code === undefined ? failure : `${failure} ${code}`;
  return Object.assign(ApplicationFailure.retryable(message, isOutage(error) ? OUTAGE : failure), {
    code,
    stack: [message, ...frames].join("\n"),
  });
}

/** An attempt is overtaken by one whose worker was thought lost. */
function isOutage(error: unknown): boolean {
  return isDatabaseOutage(error) || error instanceof ServiceError || error instanceof OvertakenError;
}
