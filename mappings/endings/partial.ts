import { type Context, findColumn, quote } from "../detect/context.js";
import type { WorkerRecord, WorkerStatus } from "../record.js";
import type { RosterRow } from "../roster.js";
import { canSay, type EndingKind, fieldOfEnding } from "./kinds.js";
import { amended, stricter } from "./read.js";

interface Lacking {
  header: string;
  kind: EndingKind;
}

/**
 * An incremental file cannot lift what a column that it lacks may have imposed: "On Leave: no" does
 * not bring back a leaver, and "Active" does not unlock an account.
 */
export async function keepUnstatedEndings(context: Context, rows: RosterRow[]): Promise<void> {
  const { partial, mapping, columns, endings, options, notes } = context;
  const isStated = (field: "status" | "terminationDate"): boolean =>
    columns[field] !== undefined || endings.some(({ kind }) => fieldOfEnding(kind) === field);
  if (!partial || (endings.length === 0 && !mapping.endings)) return;
  if (!isStated("status") && !isStated("terminationDate")) return;

  const lacking = findLacking(context);
  const lacksDate = lacking.some(({ kind }) => fieldOfEnding(kind) === "terminationDate");
  // A new word in the status column replaces the termination date that went with the old one, but no ending's.
  const keepsDate = isStated("terminationDate")
    ? lacksDate
    : !columns.status ||
      lacking.some(
        ({ header, kind }) =>
          header !== mapping.columns?.terminationDate && fieldOfEnding(kind) === "terminationDate",
      );
  if (lacking.length === 0 && !keepsDate) return;

  const before = (await options.lastRecords?.(rows.flatMap(({ record }) => record.id ?? []))) ?? [];
  const lastOf = new Map(before.map((old) => [keyOf(old, context), old]));
  let overruled = 0;
  for (const row of rows) {
    const { record } = row;
    const old = lastOf.get(keyOf(record, context));
    if (!old) continue;
    const status = isStated("status")
      ? stricter(record.status, standingStatus(context, lacking, old))
      : record.status;
    const [terminationDate] = [record.terminationDate, keepsDate ? old.terminationDate : undefined].sort();
    const isDateOverruled = isStated("terminationDate") && terminationDate !== record.terminationDate;
    if (isDateOverruled || (status !== record.status && status !== "active")) overruled++;
    row.record = amended(record, { status, terminationDate });
  }
  if (overruled === 0) return;
  notes.push(
    `Rows that keep an earlier end or lock: ${overruled}. To lift it, add ` +
      `${lacking.map(({ header }) => quote(header)).join(" and ")} to the file, or run a full sync.`,
  );
}

function findLacking({ mapping, table }: Context): Lacking[] {
  const all: [string | null | undefined, EndingKind | null][] = [
    [mapping.columns?.status, "status"],
    [mapping.columns?.terminationDate, "lastDay"],
    ...Object.entries(mapping.endings ?? {}),
  ];
  return all.flatMap(([header, kind]) =>
    header && kind && !findColumn(table, header) ? { header, kind } : [],
  );
}

/** The old status, if a column that the file lacks could have given it. Leave ends with any word on it. */
function standingStatus(
  { columns, endings }: Context,
  lacking: readonly Lacking[],
  old: WorkerRecord,
): WorkerStatus | undefined {
  const statesLeave = columns.status !== undefined || endings.some(({ kind }) => kind === "on_leave");
  const status = old.status === "on_leave" && statesLeave ? "active" : old.status;
  return lacking.some(({ kind }) => canSay(kind, status)) ? status : undefined;
}

function keyOf({ id, positionId }: WorkerRecord, { columns }: Context): string {
  return JSON.stringify([id, columns.positionId && positionId]);
}
