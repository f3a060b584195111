import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Progress } from "../ingest/runs/progress.js";
import type { Database } from "../platform/db/database.js";
import type { Allowance } from "../platform/runtime/settings.js";
import type { Report } from "../quarantine/reports/report.js";
import type { Execution } from "../worker/execute.js";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** What routes work with. */
export interface Context {
  database: Database;
  /** What the installation lets the API name that otherwise only the command line may. */
  allows: readonly Allowance[];
  /** Runs the workflow of a received run, and gives its report. */
  execute(workflow: Execution["workflow"], runId: number): Promise<Report>;
  /** How far a run that has not ended has got, if that can be told. */
  progressOf(runId: number): Promise<Progress | undefined>;
}
