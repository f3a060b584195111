import type { WorkerRecord } from "../../../mappings/record.js";
import { compareText, groupBy } from "../../platform/lists.js";
import type { Calendar } from "../../platform/time/calendar.js";
import type { Instant } from "../../platform/time/instant.js";
import { isInvalid, slotOf } from "../verify/reading.js";
import { withValues } from "./statements.js";

/** One worker's rows in one file, some of which may have an effective date. */
export class DatedRows {
  readonly #positions: WorkerRecord[][];
  /** In order. */
  readonly dates: string[];
  readonly hasUndated: boolean;

  constructor(
    listed: WorkerRecord[],
    /** When the rows with no date take effect. */
    private readonly undatedFrom: Instant,
    private readonly calendar: Calendar,
  ) {
    const rows = setAsideUndatable(listed, calendar.dateOf(undatedFrom));
    this.#positions = [...groupBy(rows, slotOf).values()];
    this.dates = [...new Set(rows.flatMap((row) => row.effectiveDate ?? []))].sort();
    this.hasUndated = rows.some((row) => !row.effectiveDate);
  }

  /** Of each position, the rows with the latest date that has come, or else those with no date. */
  at(instant: Instant): WorkerRecord[] {
    return this.#positions.flatMap((rows) => {
      const come = rows.filter((row) => this.#startOf(row) <= instant);
      const latest = come.map(rankOf).sort().at(-1);
      return come.filter((row) => rankOf(row) === latest);
    });
  }

  #startOf({ effectiveDate }: WorkerRecord): Instant {
    return effectiveDate ? this.calendar.startOf(effectiveDate) : this.undatedFrom;
  }
}

/** A row that is held because its date cannot be read might be the latest, so it outranks all. */
function rankOf(row: WorkerRecord): string {
  return row.effectiveDate ?? (lostItsDate(row) ? "unknown" : "");
}

function lostItsDate(row: WorkerRecord): boolean {
  return row.faults?.some((fault) => fault.field === "effectiveDate") ?? false;
}

/** Beside other rows, one whose date was left empty has no place in time. The present row tells of it. */
function setAsideUndatable(rows: WorkerRecord[], today: string): WorkerRecord[] {
  const undatable = rows.filter((row) => lostItsDate(row) && !isInvalid(row));
  const others = rows.filter((row) => !undatable.includes(row));
  if (undatable.length === 0 || others.length === 0) return rows;

  const dates = others.map(rankOf).sort();
  const present = dates.findLast((date) => date <= today) ?? dates[0];
  const faults = undatable
    .flatMap((row) => row.faults ?? [])
    .filter(({ field }) => field === "effectiveDate");
  return others.map((row) =>
    rankOf(row) === present ? withValues(row, { faults: [...(row.faults ?? []), ...faults] }) : row,
  );
}

/** In a fixed order. The date only tells several rows apart: on a sole one, a snapshot would change it. */
export function asStated(rows: WorkerRecord[]): WorkerRecord[] {
  if (rows.length > 1) return rows.toSorted((a, b) => compareText(JSON.stringify(a), JSON.stringify(b)));
  return rows.map((row) => (row.effectiveDate ? withValues(row, { effectiveDate: null }) : row));
}
