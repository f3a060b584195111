import type { Fault, WorkerRecord, WorkerStatus } from "../../../mappings/record.js";
import { compareText, groupBy } from "../../platform/lists.js";
import { isEmployedAs, statusOn } from "./employment.js";

/** What a worker's rows come to, taken together. */
export type Reading =
  | {
      kind: "readable";
      record: WorkerRecord;
      status: Exclude<WorkerStatus, "pending">;
      /** Their other live positions. */
      concurrent?: WorkerRecord[];
    }
  | { kind: "held"; code: HeldCode; records: WorkerRecord[]; ended: boolean }
  | { kind: "upcoming" }
  | { kind: "absent" };

type HeldCode = "duplicate_id" | "identity_changed" | "invalid_record" | "unread_column";

const HOLDING_FAULTS: readonly Fault["code"][] = ["invalid_record", "identity_changed", "unread_column"];

/** Rows in the same slot describe the same thing, so they must agree. */
export function slotOf(record: WorkerRecord): string {
  return record.positionId ?? "";
}

export function isInvalid(record: WorkerRecord): boolean {
  return record.faults?.some(({ code }) => HOLDING_FAULTS.includes(code)) ?? false;
}

/** Whether the row seems to be about someone else than the person who has its worker id. */
export function hasChangedIdentity(record: Pick<WorkerRecord, "faults">): boolean {
  return record.faults?.some(({ code }) => code === "identity_changed") ?? false;
}

/** `records` are the rows in force on the day. */
export function readRecords(records: WorkerRecord[], today: string): Reading {
  const faulty = faultyRecords(records);
  if (faulty.length > 0) {
    const code = heldCodeOf(records);
    const ended = records.every((record) => plainlyEnded(record, today));
    if (code !== "unread_column" || !ended) return { kind: "held", code, records: faulty, ended };
    // Whatever the column means, they have left.
    return readRecords(
      records.map(({ faults, ...record }) => record),
      today,
    );
  }

  const record = leadingPosition(records, today);
  const status = statusOn(record, today);
  if (status === "pending") return { kind: "upcoming" };
  if (records.length === 1) return { kind: "readable", record, status };
  const concurrent = records.filter((other) => other !== record && isEmployedAs(statusOn(other, today)));
  return { kind: "readable", record, status, concurrent };
}

function heldCodeOf(records: WorkerRecord[]): HeldCode {
  if (disputedRecords(records).length > 0) return "duplicate_id";
  if (records.some(hasChangedIdentity)) return "identity_changed";
  const isUnreadable = records.some(({ faults }) => faults?.some(({ code }) => code === "invalid_record"));
  return isUnreadable ? "invalid_record" : "unread_column";
}

/** Undefined for held rows that leave it open. */
export function statusOf(reading: Reading): WorkerStatus | undefined {
  if (reading.kind === "readable") return reading.status;
  if (reading.kind === "upcoming") return "pending";
  return reading.kind === "absent" || reading.ended ? "terminated" : undefined;
}

export function faultyRecords(records: WorkerRecord[]): WorkerRecord[] {
  const disputed = disputedRecords(records);
  return disputed.length > 0 ? disputed : records.filter(isInvalid);
}

function disputedRecords(records: WorkerRecord[]): WorkerRecord[] {
  if (records.length === 1) return [];
  return [...groupBy(records, slotOf).values()].filter((slot) => slot.length > 1).flat();
}

/** A status proves nothing if its cells are out of line with the header, or if it may be someone else's. */
function plainlyEnded(record: WorkerRecord, today: string): boolean {
  const misaligned = record.faults?.some((fault) => fault.field === "row");
  return !misaligned && !hasChangedIdentity(record) && statusOn(record, today) === "terminated";
}

const LIVELINESS: Record<WorkerStatus, number> = {
  active: 3,
  on_leave: 3,
  suspended: 2,
  terminated: 1,
  pending: 0,
};

/** The position that speaks for the person: a live one, then the primary, the latest and the largest. */
export function leadingPosition(records: WorkerRecord[], today: string): WorkerRecord {
  const compare = (a: WorkerRecord, b: WorkerRecord): number =>
    LIVELINESS[statusOn(b, today)] - LIVELINESS[statusOn(a, today)] ||
    Number(b.primary ?? false) - Number(a.primary ?? false) ||
    compareText(b.effectiveDate ?? "", a.effectiveDate ?? "") ||
    (b.fte ?? 0) - (a.fte ?? 0) ||
    compareText(a.positionId ?? "", b.positionId ?? "");
  return (records.length > 1 ? records.toSorted(compare) : records)[0] ?? {};
}
