import { createReadStream, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { type Database, inTransaction, selectOne } from "../src/db/database.js";
import type { Report } from "../src/reports/report.js";
import { PEOPLE, ROUNDS, secondsOf, type Timing, timeCommand, timingsView, untilIndexed } from "./harness.js";
import { COLUMNS, generateRows, shuffled, toCsv } from "./roster.js";

/** A first load, and the same people in another row order, against a bare COPY. */
export async function benchLoads(database: Database, folder: string): Promise<string[]> {
  const rows = generateRows(PEOPLE);
  const [first = "", reorderedFile = ""] = [1, 2].map((seed) => {
    const file = join(folder, `roster-${seed}.csv`);
    writeFileSync(file, toCsv(COLUMNS, shuffled(rows, seed)));
    return file;
  });

  const floor: Timing = { work: "Floor (COPY)", seconds: [] };
  const firstLoad: Timing = { work: "First load", seconds: [], goal: { baseline: floor, ratio: 12 } };
  const indexing: Timing = { work: "The index for search, afterwards", seconds: [] };
  const reordered: Timing = { work: "Another row order", seconds: [], goal: { baseline: floor, ratio: 5 } };
  let written = 0;
  for (let round = 1; round <= ROUNDS; round += 1) {
    floor.seconds.push(await timeFloor(database, first));
    firstLoad.seconds.push(await timeSync(first, `round-${round}`, ({ counts }) => counts.published));
    indexing.seconds.push(await secondsOf(() => untilIndexed(database)));
    const versions = await countVersions(database);
    reordered.seconds.push(await timeSync(reorderedFile, `round-${round}`, () => 0));
    written += (await countVersions(database)) - versions;
  }

  const megabytes = (statSync(first).size / 1e6).toFixed(1);
  return [
    `${PEOPLE.toLocaleString("en-US")} people, ${COLUMNS.length} columns, ${megabytes} MB`,
    ...timingsView([floor, firstLoad, indexing, reordered]),
    `Versions and claims written for another row order: ${written}`,
  ];
}

function timeSync(file: string, tenant: string, expectedAdded: (report: Report) => number): Promise<number> {
  return timeCommand<Report>(["sync", file, "--tenant", tenant], (report) => {
    const { published, held, added } = report.counts;
    return report.status === "published" && published + held === PEOPLE && added === expectedAdded(report);
  });
}

/** The floor: a COPY of the file into a text table with a primary key. */
async function timeFloor(database: Database, file: string): Promise<number> {
  const columns = COLUMNS.map((_, index) => `column_${index} text`);
  await database.query(`create table floor (${columns.join(", ")}, primary key (column_0))`);
  const seconds = await secondsOf(() =>
    inTransaction(database, (tx) =>
      pipeline(createReadStream(file), tx.query(copyFrom("copy floor from stdin (format csv, header)"))),
    ),
  );
  await database.query("drop table floor");
  return seconds;
}

async function countVersions(database: Database): Promise<number> {
  const { count } = await selectOne<{ count: number }>(
    database,
    `select (select count(*) from person_versions)
          + (select count(*) from manages_versions)
          + (select count(*) from membership_versions)
          + (select count(*) from claims) as count`,
  );
  return count;
}
