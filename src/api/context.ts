import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Database } from "../platform/db/database.js";
import type { Allowance } from "../platform/runtime/settings.js";
import type { Report } from "../quarantine/reports/report.js";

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
  /** Waits for the report of a received run, or until the signal. */
  execute(runId: number, signal?: AbortSignal): Promise<Report>;
}
