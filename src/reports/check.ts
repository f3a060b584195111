import type { Payload } from "../../connectors/connector.js";
import { readRoster } from "../../mappings/read-roster.js";
import type { Mapping } from "../../mappings/schema.js";
import { collectClaims, pickLines } from "../claims/collect.js";
import type { LinesOf } from "../claims/lines.js";
import { notesOnPolicy, policyOf } from "../claims/policy.js";
import { DEFAULT_SOURCE, DEFAULT_TENANT } from "../tenants/names.js";
import { emptyDirectory, workerIdOf } from "../verify/directory.js";
import { workersOf } from "../verify/finding.js";
import { verify } from "../verify/verify.js";
import { locateFinding, reportFinding } from "./findings.js";
import { findMovements } from "./movements.js";
import { countsOf, type Report } from "./report.js";

/** Verifies a roster as a first full sync would, with no services and no state. */
export async function checkRoster(
  payload: Payload,
  mapping: Mapping,
  onProgress?: (bytesRead: number) => void,
): Promise<Report> {
  const { layout, rows } = await readRoster(payload, mapping, { onProgress });
  const { claims, lines } = collectClaims(DEFAULT_SOURCE, rows);
  const policy = policyOf(mapping, layout);
  const published = emptyDirectory(DEFAULT_TENANT);
  // A new tenant's time zone is UTC.
  const today = new Date().toISOString().slice(0, 10);
  const verdict = verify({ claims, policies: new Map([[DEFAULT_SOURCE, policy]]), published, today }, []);

  const picked = pickLines(lines, new Set(workersOf(verdict.findings).map(workerIdOf)));
  const linesOf: LinesOf = (key) => picked.get(workerIdOf(key)) ?? [];
  return {
    status: "checked",
    rows: rows.length,
    counts: countsOf(verdict.tally, findMovements(published, verdict.directory, verdict.changes)),
    findings: verdict.findings.map((finding, index) =>
      reportFinding({ ...locateFinding(finding, verdict.directory, linesOf), number: index + 1 }),
    ),
    layout: { ...layout, notes: [...layout.notes, ...notesOnPolicy(policy, claims)] },
    notes: [],
  };
}
