import type { WorkerRecord, WorkerStatus } from "../../mappings/record.js";

/** What a row means on a given day. Dates outrank the status word, which feeds often set early. */
export function statusOn(record: WorkerRecord, today: string): WorkerStatus {
  const { status = "active", hireDate, terminationDate } = record;
  // A rehire often keeps the end date of the earlier spell.
  const rehired = hireDate !== undefined && terminationDate !== undefined && hireDate > terminationDate;
  const lastDay = rehired ? undefined : terminationDate;

  if (lastDay === undefined ? status === "terminated" : lastDay < today) return "terminated";
  if (hireDate !== undefined && hireDate > today) return "pending";
  if (status === "terminated") return "active";
  if (status === "pending" && hireDate !== undefined) return "active";
  return status;
}

/** The first day, from today on, at which one of the row's dates may change what it means. */
export function nextDateOf(record: WorkerRecord, today: string): string | undefined {
  const { hireDate = "", effectiveDate = "", terminationDate = "" } = record;
  if (hireDate <= today && effectiveDate <= today && terminationDate < today) return undefined;
  const starts = [hireDate, effectiveDate].filter((date) => date > today);
  return (terminationDate >= today ? [...starts, terminationDate] : starts).sort()[0];
}
