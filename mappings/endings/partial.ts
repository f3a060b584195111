import { type Context, findColumn, quote } from "../detect/context.js";
import type { WorkerRecord } from "../record.js";
import type { RosterRow } from "../roster.js";
import { canSay, type EndingKind, fieldOfEnding } from "./kinds.js";
import { amended, stricter } from "./read.js";

/**
 * An incremental file cannot lift what a column that it lacks may have imposed: "On Leave: no" does
 * not bring back a leaver, and "Active" does not unlock an account.
 */
export async function keepUnstatedEndings(context: Context, rows: RosterRow[]): Promise<void> {
  const { partial, mapping, table, columns, endings, options, notes } = context;
  if (!partial) return;
  const all: [string | null | undefined, EndingKind | null][] = [
    [mapping.columns?.status, "status"],
    [mapping.columns?.terminationDate, "lastDay"],
    ...Object.entries(mapping.endings ?? {}),
  ];
  const lacking = all.flatMap(([header, kind]) =>
    header && kind && !findColumn(table, header) ? { header, kind } : [],
  );
  const isStated = (field: "status" | "terminationDate"): boolean =>
    columns[field] !== undefined || endings.some(({ kind }) => fieldOfEnding(kind) === field);
  const relevant = lacking.filter(({ kind }) => isStated(fieldOfEnding(kind)));
  if (relevant.length === 0) return;

  const before = (await options.lastRecords?.(rows.flatMap(({ record }) => record.id ?? []))) ?? [];
  const lastOf = new Map(before.map((old) => [keyOf(old, context), old]));
  const kinds = relevant.map(({ kind }) => kind);
  const statesLeave = columns.status !== undefined || endings.some(({ kind }) => kind === "on_leave");
  let keptCount = 0;
  for (const row of rows) {
    const { record } = row;
    const old = lastOf.get(keyOf(record, context));
    if (!old) continue;
    const mayStand = old.status === "on_leave" && statesLeave ? "active" : old.status;
    const status = kinds.some((kind) => canSay(kind, mayStand))
      ? stricter(record.status, mayStand)
      : record.status;
    const isDateKept =
      kinds.some((kind) => fieldOfEnding(kind) === "terminationDate") &&
      (old.terminationDate ?? "9") < (record.terminationDate ?? "9");
    const terminationDate = isDateKept ? old.terminationDate : record.terminationDate;
    if (status === record.status && !isDateKept) continue;
    if (isDateKept || status !== "active") keptCount++;
    row.record = amended(record, { status, terminationDate });
  }
  if (keptCount === 0) return;
  notes.push(
    `Rows that keep an earlier end or lock: ${keptCount}. To lift it, add ` +
      `${relevant.map(({ header }) => quote(header)).join(" and ")} to the file, or run a full sync.`,
  );
}

function keyOf({ id, positionId }: WorkerRecord, { columns }: Context): string {
  return JSON.stringify([id, columns.positionId && positionId]);
}
