import type { Payload } from "../../connectors/connector.js";
import { type Pin, pinOfLayout } from "../../mappings/pin.js";
import { type ReadOptions, readRoster } from "../../mappings/read-roster.js";
import { RECORDS_FORMAT, type Roster, type RosterRow } from "../../mappings/roster.js";
import type { Mapping } from "../../mappings/schema.js";
import { KnownClaims, type Renames } from "../claims/known.js";
import { completePartialRows } from "../claims/partial.js";
import { policyOf } from "../claims/policy.js";
import type { Arrival } from "../claims/restate.js";
import type { Source } from "../tenants/sources.js";
import type { Calendar } from "../time/calendar.js";
import { valueAt } from "../time/schedule.js";
import type { SourcePolicy } from "../verify/claim.js";
import type { Screened } from "./erased-rows.js";
import { withoutErased } from "./erased-rows.js";
import type { Omission } from "./excerpt/read-excerpt.js";
import { loadLastRecords } from "./last-records.js";
import { requireCompatibleLayout } from "./layout-drift.js";
import { getPayload } from "./payloads.js";
import type { OnProgress } from "./progress.js";
import type { RunReading } from "./runs.js";
import { type SyncRun, validTimeOf } from "./runs.js";
import { encryptSensitive } from "./sensitive.js";

/** A run whose payload is to be read. */
export interface Reading extends RunReading {
  calendar: Calendar;
  /** A newer complete run has been published, so this one will change nothing. */
  outdated: boolean;
  onProgress: OnProgress;
}

/** What a payload says, whichever way it came. */
export interface Delivery extends Roster {
  /** The rows, with what they leave to the source's earlier claims filled in. */
  complete(arrival: Arrival): Promise<RosterRow[]>;
  policy: SourcePolicy;
  renames?: Renames;
  isSpared?: Screened["isSpared"];
  isAltered?: Screened["isAltered"];
  /** Only if `rows` are an excerpt of the file. */
  omission?: Omission;
}

type ReadRows = (payload: Payload, mapping: Mapping | undefined, options: ReadOptions) => Promise<Roster>;

/** Those that a file does not need are loaded on demand. */
export async function readerOf(delivery: SyncRun["delivery"]): Promise<ReadRows> {
  if (delivery === "pages") return (await import("../../mappings/read-pages.js")).readPagedRoster;
  if (delivery === "records") return (await import("../../mappings/records/read-records.js")).readRecords;
  return readRoster;
}

/** Call it before anything is made of the rows, so that no claim, finding or report can hold what it takes out. */
export async function protect(
  reading: Reading,
  roster: Roster,
): Promise<Roster & Pick<Delivery, "isSpared" | "isAltered">> {
  const { notes, ...screened } = await withoutErased(reading, roster);
  await encryptSensitive(reading, roster);
  return {
    ...roster,
    ...screened,
    doubts: notes.length > 0 ? [...(roster.doubts ?? []), ...notes] : roster.doubts,
  };
}

export function pinOfSource({ layout }: Source): Pin | undefined {
  return layout && layout.format !== RECORDS_FORMAT ? pinOfLayout(layout) : undefined;
}

/** For any payload but SCIM's. */
export async function readRows(reading: Reading): Promise<Delivery> {
  const { tx, source, run, outdated, onProgress } = reading;
  const partial = run.kind === "incremental";
  const payload = await getPayload(tx, run.payloadId);
  const read = await readerOf(run.delivery);
  const listed = await read(payload, run.request, {
    pin: pinOfSource(source),
    source: source.name,
    today: reading.calendar.dateOf(validTimeOf(run)),
    lastRecords: (workerIds) => loadLastRecords(tx, reading, workerIds),
    partial,
    onProgress: (bytes) => onProgress({ step: "reading", fraction: bytes / payload.size }),
  });
  const roster = await protect(reading, listed);
  if (!outdated) await requireCompatibleLayout(tx, reading, run, roster.layout, payload.name);

  async function complete(arrival: Arrival): Promise<RosterRow[]> {
    if (!partial) return roster.rows;
    const known = await new KnownClaims(tx, reading).load(
      roster.rows.flatMap(({ record }) => record.id ?? []),
    );
    return completePartialRows(roster.rows, known, arrival);
  }
  const standing = partial ? valueAt(source.policies, validTimeOf(run)) : null;
  const policy = policyOf(run.request, roster.layout, standing);
  // Until a file has shown the whole tree, records come one at a time and in any order, as pushes do.
  const isPiecemeal =
    run.delivery === "records" && (source.layout ?? roster.layout).format === RECORDS_FORMAT;
  return { ...roster, complete, policy: isPiecemeal ? { ...policy, pushed: true } : policy };
}
