import type { TestWorkflowEnvironment } from "@temporalio/testing";
import type { WorkerInterceptors } from "@temporalio/worker";
import type { Database } from "../../src/platform/db/database.js";

/** Stops the database's clock at an instant. With none, it shows the real time again. Recorded times never follow it. */
export async function setClock(database: Database, at?: number): Promise<void> {
  const time = at === undefined ? "clock" : `'${new Date(at).toISOString()}'::timestamptz`;
  await database.query(`
    select pg_advisory_xact_lock(hashtext('test clock'));
    create or replace function present_time(clock timestamptz default clock_timestamp()) returns timestamptz
    language sql stable
    return date_trunc('milliseconds', ${time})`);
}

export async function atTime<T>(database: Database, at: number, work: () => Promise<T>): Promise<T> {
  await setClock(database, at);
  return work().finally(() => setClock(database));
}

/** For a worker: time passes in the database as it does in the time-skipping server. Call `setClock` after the test. */
export function followingClock(database: Database, server: TestWorkflowEnvironment): WorkerInterceptors {
  async function execute(input, next) {
    await setClock(database, await server.currentTimeMs());
    return next(input);
  }
  return { activity: [() => ({ inbound: { execute } })] };
}
