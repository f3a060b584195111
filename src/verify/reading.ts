import type { WorkerRecord, WorkerStatus } from "../../mappings/record.js";
import { statusOn } from "./employment.js";
import { compareText } from "./finding.js";
import { groupBy } from "./graph.js";

/** What a worker's rows come to, taken together. */
export type Reading =
  | { kind: "readable"; record: WorkerRecord; status: Exclude<WorkerStatus, "pending"> }
  | { kind: "held"; code: "duplicate_id" | "invalid_record"; records: WorkerRecord[]; ended: boolean }
  | { kind: "upcoming" }
  | { kind: "absent" };

/** Rows in the same slot describe the same thing, so they must agree. */
export function slotOf(record: WorkerRecord): string {
  return JSON.stringify([record.positionId, record.effectiveDate]);
}

export function isInvalid(record: WorkerRecord): boolean {
  return record.faults?.some((fault) => fault.code === "invalid_record") ?? false;
}

export function readRecords(records: WorkerRecord[], today: string): Reading {
  const disputed = disputedRecords(records);
  const faulty = disputed.length > 0 ? disputed : records.filter(isInvalid);
  const current = recordsInForce(records, today);
  if (faulty.length > 0) {
    const code = disputed.length > 0 ? "duplicate_id" : "invalid_record";
    const ended = current.length > 0 && current.every((record) => plainlyEnded(record, today));
    return { kind: "held", code, records: faulty, ended };
  }

  const [record] = current.length > 1 ? current.toSorted((a, b) => comparePositions(a, b, today)) : current;
  if (record === undefined) return { kind: "upcoming" };
  const status = statusOn(record, today);
  return status === "pending" ? { kind: "upcoming" } : { kind: "readable", record, status };
}

function disputedRecords(records: WorkerRecord[]): WorkerRecord[] {
  if (records.length === 1) return [];
  return [...groupBy(records, slotOf).values()].filter((slot) => slot.length > 1).flat();
}

/** Of each position's dated rows, those with the latest date that has come. */
function recordsInForce(records: WorkerRecord[], today: string): WorkerRecord[] {
  const dateOf = (record: WorkerRecord): string => record.effectiveDate ?? "";
  const begun = records.filter((record) => dateOf(record) <= today);
  if (begun.length < 2) return begun;
  return [...groupBy(begun, (record) => record.positionId ?? "").values()].flatMap((rows) => {
    const latest = rows.map(dateOf).sort().at(-1);
    return rows.filter((record) => dateOf(record) === latest);
  });
}

/** A status read from cells that are out of line with the header proves nothing. */
function plainlyEnded(record: WorkerRecord, today: string): boolean {
  const misaligned = record.faults?.some((fault) => fault.field === "row");
  return !misaligned && statusOn(record, today) === "terminated";
}

const LIVELINESS: Record<WorkerStatus, number> = {
  active: 3,
  on_leave: 3,
  suspended: 2,
  terminated: 1,
  pending: 0,
};

/** The position that speaks for the person: a live one, then the primary one, then the largest. */
function comparePositions(a: WorkerRecord, b: WorkerRecord, today: string): number {
  return (
    LIVELINESS[statusOn(b, today)] - LIVELINESS[statusOn(a, today)] ||
    Number(b.primary ?? false) - Number(a.primary ?? false) ||
    (b.fte ?? 0) - (a.fte ?? 0) ||
    compareText(a.positionId ?? "", b.positionId ?? "")
  );
}
