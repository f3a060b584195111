import type { Database } from "../src/platform/db/database.js";
import { selectOne, selectTuples } from "../src/platform/db/database.js";
import type { Timing } from "./harness.js";
import { isLoadOf, isNoChange, PEOPLE, timeSync, timingsView } from "./harness.js";
import { generateRows, writeRoster } from "./roster.js";

const NIGHTS = 30;
const COMPARED = 5;

/** A month of full syncs that change nothing, each in another row order. */
export async function benchNights(database: Database, folder: string): Promise<string[]> {
  const rows = generateRows(PEOPLE);
  const timeNight = (night: number): Promise<number> =>
    timeSync(
      writeRoster(folder, "night", rows, night + 1),
      "nights",
      night === 0 ? isLoadOf(PEOPLE) : isNoChange,
    );
  await timeNight(0);

  const before = await countRows(database);
  const seconds: number[] = [];
  for (let night = 1; night <= NIGHTS; night += 1) seconds.push(await timeNight(night));
  const grown = [...(await countRows(database))].flatMap(([table, count]) =>
    count > (before.get(table) ?? 0) ? `${table} +${count - (before.get(table) ?? 0)}` : [],
  );

  const first: Timing = { work: `The first ${COMPARED} nights`, seconds: seconds.slice(0, COMPARED) };
  const last: Timing = {
    work: `The last ${COMPARED} of ${NIGHTS}`,
    seconds: seconds.slice(-COMPARED),
    goal: { baseline: first, ratio: 1 },
  };
  return [...timingsView([first, last]), `Tables with more rows than before: ${grown.join(", ")}`];
}

async function countRows(database: Database): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  const sql = "select tablename from pg_tables where schemaname = current_schema() order by 1";
  for (const [table] of await selectTuples<[string]>(database, sql, []))
    counts.set(
      table,
      (await selectOne<{ count: number }>(database, `select count(*) from "${table}"`)).count,
    );
  return counts;
}
