import pLimit from "p-limit";
import { payloadOf } from "../connectors/payload-of.js";
import type { Tenant } from "../src/directory/tenants/tenants.js";
import { ensureTenant } from "../src/directory/tenants/tenants.js";
import { receiveFile } from "../src/ingest/runs/receive.js";
import type { Database } from "../src/platform/db/database.js";
import { openDatabase } from "../src/platform/db/database.js";
import type { TemporalTarget } from "../src/platform/runtime/settings.js";
import type { Report } from "../src/quarantine/reports/report.js";
import { claim, POLL_EVERY_MS } from "../src/worker/dispatch.js";
import { executeRun } from "../src/worker/execute.js";
import type { Timing } from "./harness.js";
import { isLoadOf, isNoChange, medianOf, ROUNDS, secondsOf } from "./harness.js";
import { COLUMNS, generateRows, idOf, shuffled, toCsv, withOnePercentChanged } from "./roster.js";
import type { CreateDatabase } from "./servers.js";

const TENANTS = 20;
const PEOPLE_EACH = 5000;
const AT_ONCE = 4;
const IDLE_TENANTS = 10_000;

/** What an installation of many middling tenants costs: each kind of run, with both cores busy, and looking for work. */
export async function benchTenants(
  database: Database,
  target: TemporalTarget,
  createDatabase: CreateDatabase,
): Promise<string[]> {
  const rows = generateRows(PEOPLE_EACH, { withFaults: false });
  const tenants = await Promise.all(
    Array.from({ length: TENANTS }, (_, at) => ensureTenant(database, `middling-${at}`)),
  );

  async function timeEach(
    work: string,
    csv: string,
    isRight: (counts: Report["counts"]) => boolean,
    incremental = false,
  ): Promise<string> {
    async function sync({ id: tenantId }: Tenant): Promise<void> {
      const options = { tenantId, source: "hr", actor: "bench", dryRun: false, incremental };
      const runId = await receiveFile(database, payloadOf("roster.csv", Buffer.from(csv)), options);
      const { counts } = await executeRun(database, async () => target, runId);
      if (!isRight(counts)) throw new Error(`${work} went wrong: ${JSON.stringify(counts)}`);
    }
    const limit = pLimit(AT_ONCE);
    const seconds = await secondsOf(async () => {
      await Promise.all(tenants.map((tenant) => limit(sync, tenant)));
    });
    return `${work}: ${(seconds / TENANTS).toFixed(3)} s for each`;
  }

  const move = toCsv(["Employee ID", "Manager ID"], [`${idOf(PEOPLE_EACH - 1)},${idOf(1)}`]);
  return [
    `${TENANTS} tenants of ${PEOPLE_EACH}, ${AT_ONCE} runs at a time`,
    await timeEach("A first load", toCsv(COLUMNS, rows), isLoadOf(PEOPLE_EACH)),
    await timeEach("A full sync with no change", toCsv(COLUMNS, shuffled(rows, 2)), isNoChange),
    await timeEach(
      "One with 1% changed",
      toCsv(COLUMNS, withOnePercentChanged(rows)),
      ({ changed }) => changed > 0,
    ),
    await timeEach("One move", move, ({ changed }) => changed === 1, true),
    await timeLook(await createDatabase("idle_tenants")),
  ];
}

/** No worker runs on this database, so its tenants need be no more than what the outbox reads. */
async function timeLook(url: string): Promise<string> {
  const database = await openDatabase(url);
  try {
    await database.query(`
      insert into tenants (name) select number from generate_series(1, ${IDLE_TENANTS}) as number;
      insert into sources (tenant_id, name) select id, unnest('{manual,system,hr,idp}'::text[]) from tenants;
      analyze`);
    const look: Timing = { work: "", seconds: [] };
    for (let round = 0; round < ROUNDS; round += 1) look.seconds.push(await secondsOf(() => claim(database)));
    const busy = (medianOf(look) * 1000) / POLL_EVERY_MS;
    return `Looking for work among ${IDLE_TENANTS} idle tenants: ${(100 * busy).toFixed(1)}% of one connection's time`;
  } finally {
    await database.end();
  }
}
