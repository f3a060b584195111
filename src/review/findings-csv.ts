import { toCsv } from "../reports/csv.js";
import type { ReportedFinding } from "../reports/findings.js";
import { plainly } from "../reports/plain-words.js";
import { FINDING_TITLES } from "../reports/titles.js";

const COLUMNS = [
  "Finding",
  "Problem",
  "Holds people up",
  "What is wrong",
  "What to change",
  "People waiting",
  "Worker ids",
  "File",
  "Lines",
];

/** A spreadsheet's cell takes 32,767 characters, so a longer list goes on in further rows. */
const MOST_IN_A_CELL = 100;

/** For whoever keeps the source. */
export function findingsAsCsv(findings: ReportedFinding[]): string {
  return toCsv(findings.flatMap(rowsOf), COLUMNS, true);
}

function rowsOf({
  id,
  code,
  severity,
  message,
  remedy,
  waiting,
  workers,
  files = [],
}: ReportedFinding): unknown[][] {
  const about = [
    id,
    FINDING_TITLES[code],
    severity === "error" ? "Yes" : "No",
    message,
    plainly(remedy),
    waiting,
  ];
  const ids = inParts(workers);
  const places = files.flatMap(({ name, lines }) =>
    inParts(lines.toSorted((a, b) => a - b)).map((part) => [name, part]),
  );
  const length = Math.max(1, ids.length, places.length);
  return Array.from({ length }, (_, row) => [...about, ids[row], ...(places[row] ?? [])]);
}

function inParts(items: (string | number)[]): string[] {
  return Array.from({ length: Math.ceil(items.length / MOST_IN_A_CELL) }, (_, part) =>
    items.slice(part * MOST_IN_A_CELL, (part + 1) * MOST_IN_A_CELL).join(", "),
  );
}
