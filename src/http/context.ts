import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Database } from "../db/database.js";
import type { Report } from "../reports/report.js";
import type { Progress } from "../runs/progress.js";
import type { Allowance } from "../runtime/settings.js";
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
