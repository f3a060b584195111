import { tableView } from "../src/cli/views/table.js";
import { type Database, selectAll } from "../src/platform/db/database.js";
import type { Aftermath } from "./checks/final.js";
import type { Fault } from "./faults/inflict.js";
import { FAULT_KINDS } from "./faults/kinds.js";
import { STEPS } from "./rig/steps.js";
import type { Traffic } from "./traffic/traffic.js";
import { PROMISES, type Promised, type Verdict } from "./verdict.js";

const MOST_BREACHES_SHOWN = 5;

export async function figuresView(
  aftermath: Aftermath,
  traffic: Traffic,
  faults: Fault[],
): Promise<string[]> {
  const { rig, database, client, reader, tenants } = aftermath;
  const { steps, finished } = rig.wiretap;
  const events = tenants.reduce((sum, { consumer }) => sum + consumer.sequence, 0);
  const workers = rig.members.map(({ workerName: name }) => [name, steps.of(name), finished.of(name)]);
  const runs = await selectAll<{ status: string; count: number }>(
    database,
    "select status, count(*) from runs where actor <> 'fault run' group by status order by status",
  );
  return [
    ...section(
      [`${faults.length} faults`, "", "Until the run in hand ended"],
      await kindRows(database, faults),
    ),
    ...section(["At the step", "Killed", "Cut", "Frozen", "Gone"], stepRows(faults)),
    ...section([`${traffic.acknowledged.total} writes acknowledged`], [...traffic.acknowledged].sort()),
    ...section([`${client.failures.total} requests sent again`], [...client.failures].sort()),
    ...section(
      ["Runs"],
      runs.map(({ status, count }) => [status, count]),
    ),
    ...section(["Worker", "Steps", "Runs ended"], workers),
    `The reader checked ${reader.trees} trees and ${events} events.`,
    "",
  ];
}

export function verdictView(verdict: Verdict): string[] {
  const promises = Object.entries(PROMISES) as [Promised, string][];
  const lines = promises.flatMap(([promise, words]) => {
    const breaches = verdict.breachesOf(promise);
    if (breaches.length === 0) return `ok      ${words}`;
    const shown = breaches.slice(0, MOST_BREACHES_SHOWN).map((breach) => `          ${breach}`);
    return [`BROKEN  ${words} (${breaches.length})`, ...shown];
  });
  return [...lines, `cases: ${promises.length - verdict.broken} passed, ${verdict.broken} failed`];
}

type Row = (string | number)[];

function section(head: string[], rows: Row[]): string[] {
  const body = rows.map(([name, ...cells]) => [`  ${name}`, ...cells.map(String)]);
  return [...tableView([head, ...body]), ""];
}

async function kindRows(database: Database, faults: Fault[]): Promise<Row[]> {
  const ends = await selectAll<{ id: number; endedAt: Date }>(
    database,
    'select id, finished_at as "endedAt" from runs where id = any ($1) and finished_at is not null',
    [faults.flatMap(({ runId }) => runId ?? [])],
  );
  const endOf = new Map(ends.map(({ id, endedAt }) => [id, endedAt.getTime()]));
  return FAULT_KINDS.map(({ name }) => {
    const own = faults.filter(({ kind }) => kind === name);
    const delays = own.map(({ at, runId = 0 }) => ((endOf.get(runId) ?? 0) - at.getTime()) / 1000);
    return [name, own.length, delaysView(delays.filter((seconds) => seconds > 0))];
  });
}

function delaysView(seconds: number[]): string {
  const sorted = seconds.toSorted((one, other) => one - other).map((delay) => delay.toFixed(0));
  if (sorted.length === 0) return "";
  return `median ${sorted[Math.floor(sorted.length / 2)]} s, longest ${sorted.at(-1)} s, of ${sorted.length}`;
}

function stepRows(faults: Fault[]): Row[] {
  return STEPS.map(({ name, by }) => {
    const kinds = faults.filter(({ step }) => step === name).map(({ kind }) => kind);
    const count = (word: string): number => kinds.filter((kind) => kind.includes(word)).length;
    return [`${by}: ${name}`, ...["killed", "cut", "frozen", "gone"].map(count)];
  });
}
