import type { WorkerRecord, WorkerStatus } from "../../../mappings/record.js";

/** The last day of the row's spell, if it has one. A rehire often keeps that of the earlier spell. */
export function lastDayOf({ hireDate = "", terminationDate }: WorkerRecord): string | undefined {
  return terminationDate !== undefined && terminationDate >= hireDate ? terminationDate : undefined;
}

/** What a row means on a given day. Dates outrank the status word, which feeds often set early. */
export function statusOn(record: WorkerRecord, today: string): WorkerStatus {
  const { status = "active", hireDate } = record;
  const lastDay = lastDayOf(record);

  if (lastDay === undefined ? status === "terminated" : lastDay < today) return "terminated";
  if (hireDate !== undefined && hireDate > today) return "pending";
  if (status === "terminated") return "active";
  if (status === "pending" && hireDate !== undefined) return "active";
  return status;
}

/** Held rows, which give no status, end no employment. */
export function isEmployedAs(status: WorkerStatus | undefined): boolean {
  return status !== "terminated" && status !== "pending";
}
