import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, mkdtempSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { tableView } from "../src/cli/views/table.js";
import { type Database, inTransaction, openDatabase, selectOne } from "../src/db/database.js";
import type { Report } from "../src/reports/report.js";
import { packageRoot } from "../src/runtime/package-root.js";
import { removeHome } from "../src/runtime/remove-home.js";
import { acquireServices, bringUp } from "../src/runtime/services.js";
import { readSettings } from "../src/runtime/settings.js";
import { watchMemory } from "./memory.js";
import { COLUMNS, generateRows, shuffled, toCsv } from "./roster.js";

const PEOPLE = Number(process.env.BENCH_PEOPLE ?? 100_000);
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

interface Round {
  floor: number;
  firstLoad: number;
  reordered: number;
  versionsWritten: number;
}

// Always a home of its own, so that a benchmark never writes to anybody's real servers.
const home = mkdtempSync(join(tmpdir(), "orgline-bench-"));
Object.assign(process.env, { ORGLINE_HOME: home, DATABASE_URL: "", TEMPORAL_ADDRESS: "" });
const settings = readSettings();

async function secondsOf(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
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

/** The whole command, from the start of its process to its exit. */
function timeSync(file: string, tenant: string, expectedAdded: (report: Report) => number): Promise<number> {
  return secondsOf(async () => {
    const command = [join(packageRoot(), "bin/orgline.js"), "sync", file, "--tenant", tenant, "--json"];
    const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
    const [output] = await Promise.all([text(child.stdout), once(child, "exit")]);
    const report: Report = JSON.parse(output);
    const isWhole = report.status === "published" && report.counts.published + report.counts.held === PEOPLE;
    if (!isWhole || report.counts.added !== expectedAdded(report))
      throw new Error(`The sync went wrong: ${output}`);
  });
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

async function playRound(database: Database, files: string[], tenant: string): Promise<Round> {
  const [first = "", reorderedFile = ""] = files;
  const floor = await timeFloor(database, first);
  const firstLoad = await timeSync(first, tenant, (report) => report.counts.published);
  const versions = await countVersions(database);
  const reordered = await timeSync(reorderedFile, tenant, () => 0);
  return { floor, firstLoad, reordered, versionsWritten: (await countVersions(database)) - versions };
}

function printResults(rounds: Round[], fileBytes: number, peak: string): void {
  const median = (work: keyof Round): number =>
    rounds.map((round) => round[work]).sort((a, b) => a - b)[Math.floor(rounds.length / 2)] ?? Number.NaN;
  const row = (label: string, work: keyof Round, goal: string): string[] => [
    label,
    rounds.map((round) => round[work].toFixed(2)).join(" "),
    `${(median(work) / median("floor")).toFixed(1)} ×`,
    goal,
  ];
  const rows = [
    row("Floor (COPY)", "floor", ""),
    row("First load", "firstLoad", "12 ×"),
    row("Another row order", "reordered", "5 ×"),
  ];
  const megabytes = (fileBytes / 1e6).toFixed(1);
  const lines = [
    `${PEOPLE.toLocaleString("en-US")} people, ${COLUMNS.length} columns, ${megabytes} MB`,
    `${cpus().length} cores (${cpus()[0]?.model}), Node ${process.version}`,
    "",
    ...tableView(rows, ["Work", "Seconds in each round", "Median", "Goal"]),
    "",
    `Versions and claims written for another row order: ${Math.max(...rounds.map((r) => r.versionsWritten))}`,
    `Most memory in one process: ${peak}`,
  ];
  console.log(lines.join("\n"));
}

const rows = generateRows(PEOPLE);
const files = [1, 2].map((seed) => {
  const file = join(home, `roster-${seed}.csv`);
  writeFileSync(file, toCsv(shuffled(rows, seed)));
  return file;
});

try {
  const stopWatching = watchMemory();
  await bringUp(settings);
  const services = await acquireServices(settings);
  const database = await openDatabase(services.databaseUrl);
  try {
    const rounds: Round[] = [];
    for (let round = 1; round <= ROUNDS; round += 1)
      rounds.push(await playRound(database, files, `round-${round}`));
    const peak = stopWatching();
    const memory = peak
      ? `${Math.round(peak.bytes / 1e6)} MB (${peak.program})`
      : "not measured on this system";
    printResults(rounds, statSync(files[0] as string).size, memory);
  } finally {
    await database.end();
    await services.release();
  }
} finally {
  await removeHome(home);
}
