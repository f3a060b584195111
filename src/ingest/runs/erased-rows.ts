// A source may go on listing an erased person for years, and an old file may be synced again.

import { partsOf, writeParts } from "../../../mappings/managers/clues.js";
import { Holders } from "../../../mappings/managers/holders.js";
import { managerReferencesIn, textsOf } from "../../../mappings/managers/keys.js";
import { givenNameFirst } from "../../../mappings/managers/names.js";
import type { WorkerRecord } from "../../../mappings/record.js";
import type { Layout, Roster, RosterRow } from "../../../mappings/roster.js";
import type { Tombstone } from "../../directory/persons/erasure-marks.js";
import { countErased, isPseudonym, loadTombstones, Marker } from "../../directory/persons/erasure-marks.js";
import { personKey } from "../../engine/verify/directory.js";
import { selectAll } from "../../platform/db/database.js";
import { openKeyring } from "../../platform/keys/keyring.js";
import { plural } from "../../platform/wording.js";
import { forgetAccounts } from "../tombstones/accounts.js";
import { IDENTITY_FIELDS, Traces } from "../tombstones/traces.js";
import { mappingOfRun } from "./run-mapping.js";
import type { RunReading } from "./runs.js";

export interface KeptRows {
  rows: RosterRow[];
  /** Whether a worker stays as they are, though a complete sync seems to lack them. */
  isSpared?(workerId: string): boolean;
  notes: string[];
}

/** Leaves out the rows of erased people, replaces references to them, and takes them out of the payload. */
export async function withoutErased(reading: RunReading, { rows, layout }: Roster): Promise<KeptRows> {
  const { run } = reading;
  const tombstones = await openTombstones(reading);
  if (!tombstones) return { rows, notes: [] };
  const erased = await findErasedRows(reading, tombstones, rows);
  const kept = rows.filter((row) => !erased.has(row) && !isPseudonym(row.record.id ?? ""));

  const traces = new Traces();
  for (const [{ record }, tombstone] of erased)
    traces.add(run.source, record, tombstones.pseudonymsOf(tombstone));
  const hasReferences = await replaceReferences(reading, tombstones, kept, traces);
  if (erased.size > 0 || hasReferences)
    await redact(reading, traces, { erased: [...erased.keys()], kept, layout });

  const ids = new Set([...erased.keys()].map(({ record }) => record.id));
  return {
    rows: kept,
    isSpared: (workerId) => isPseudonym(workerId) || ids.has(workerId),
    notes:
      erased.size === 0
        ? []
        : [
            `Left out as erased: ${plural(erased.size, "row")}. A rehire needs a later hire date, or \`orgline person readmit\`.`,
          ],
  };
}

async function openTombstones({ tx, run }: RunReading): Promise<Tombstones | undefined> {
  if ((await countErased(tx, run.tenantId)) === 0) return undefined;
  const marker = new Marker(await openKeyring(tx), run.tenantId);
  return new Tombstones(marker, await loadTombstones(tx, run.tenantId), run.source);
}

function referencesIn(record: WorkerRecord): string[] {
  return managerReferencesIn(record).concat(record.dottedLineManager ?? []);
}

/** The references of some rows, and the parts of each. */
function textsIn(rows: readonly RosterRow[]): string[] {
  return [...new Set([...new Set(rows.flatMap(({ record }) => referencesIn(record)))].flatMap(textsOf))];
}

class Tombstones {
  constructor(
    private readonly marker: Marker,
    private readonly tombstones: ReadonlyMap<string, Tombstone>,
    private readonly source: string,
  ) {}

  ofRow({ id, handle, name, email }: WorkerRecord): Tombstone | undefined {
    const { marker, tombstones, source } = this;
    const marks = [id, handle].flatMap((one) => (one ? marker.ofAlias(source, one) : []));
    if (name && tombstones.has(marker.ofName(name))) {
      marks.push(...[email, id].flatMap((one) => (one ? marker.ofNamed(name, one) : [])));
      if (!id) marks.push(marker.ofReference(name));
    }
    return marks.map((mark) => tombstones.get(mark)).find(Boolean);
  }

  ofReference(reference: string): Tombstone | undefined {
    const { marker, tombstones, source } = this;
    const spellings = [...new Set([reference, givenNameFirst(reference)])];
    const marks = spellings.flatMap((one) => [marker.ofReference(one, source), marker.ofReference(one)]);
    return marks.map((mark) => tombstones.get(mark)).find(Boolean);
  }

  pseudonymsOf({ id }: Tombstone): (value: string) => string {
    return (value) => this.marker.pseudonymOf(id, value);
  }
}

/** A rehire has a later hire date. Their rows that have none are known by the new person whom they have become. */
async function findErasedRows(
  reading: RunReading,
  tombstones: Tombstones,
  rows: RosterRow[],
): Promise<Map<RosterRow, Tombstone>> {
  const erased = new Map<RosterRow, Tombstone>();
  for (const row of rows) {
    const tombstone = tombstones.ofRow(row.record);
    if (!tombstone) continue;
    const { hireDate } = row.record;
    const isRehire = hireDate ? hireDate > tombstone.lastHireDate : await isHeldNow(reading, row.record);
    if (!isRehire) erased.set(row, tombstone);
  }
  return erased;
}

/** Whether somebody who is not erased has this id in the source, or all that is given of this name and email. */
async function isHeldNow(
  { tx, run }: RunReading,
  { id, name, email }: WorkerRecord,
  byEither = false,
): Promise<boolean> {
  const holders = await selectAll(
    tx,
    `select from persons where source_id = $1 and worker_id = $3
     union all
     select
     from person_versions
     where tenant_id = $2 and recorded_to is null and valid_to is null and status <> 'terminated'
       and (name = $4 ${byEither ? "or" : "and"} lower(email) = lower($5))
     limit 1`,
    [run.sourceId, run.tenantId, id, name, email],
  );
  return holders.length > 0;
}

/** Changes the records, and tells whether it replaced more than bare ids. */
async function replaceReferences(
  reading: RunReading,
  tombstones: Tombstones,
  rows: RosterRow[],
  traces: Traces,
): Promise<boolean> {
  const pseudonyms = new Map<string, string>();
  let isListed: ((reference: string) => boolean) | undefined;
  for (const reference of textsIn(rows)) {
    const tombstone = tombstones.ofReference(reference);
    if (!tombstone && !traces.pseudonymOf(reference)) continue;
    isListed ??= listingTest(rows);
    const asAnything = { id: reference, name: reference, email: reference };
    if (isListed(reference) || (await isHeldNow(reading, asAnything, true))) continue;
    if (tombstone)
      traces.add(
        undefined,
        /[\s@]/.test(reference) ? { name: reference } : { handle: reference },
        tombstones.pseudonymsOf(tombstone),
      );
    if (tombstone || traces.areIn(reference))
      pseudonyms.set(reference, traces.pseudonymOf(reference) as string);
  }

  for (const { record } of pseudonyms.size > 0 ? rows : []) {
    if (record.manager) record.manager = withPseudonyms(record.manager, pseudonyms);
    if (record.dottedLineManager)
      record.dottedLineManager = withPseudonyms(record.dottedLineManager, pseudonyms);
    for (const other of record.otherManagerReferences ?? [])
      other.text = withPseudonyms(other.text, pseudonyms);
  }
  return [...pseudonyms.keys()].some((reference) => traces.areIn(reference));
}

/** Whether a reference fits somebody in these rows. */
function listingTest(rows: readonly RosterRow[]): (reference: string) => boolean {
  const indexes = IDENTITY_FIELDS.map((field) => {
    const holders = new Holders<RosterRow>(field);
    for (const row of rows) if (row.record[field]) holders.add(row.record[field], row);
    return holders;
  });
  return (reference) => indexes.some((holders) => holders.find(reference));
}

function withPseudonyms(reference: string, pseudonyms: ReadonlyMap<string, string>): string {
  const parts = Object.entries(partsOf(reference) ?? {});
  if (pseudonyms.has(reference) || !parts.some(([, text]) => pseudonyms.has(text)))
    return pseudonyms.get(reference) ?? reference;
  return writeParts(Object.fromEntries(parts.map(([part, text]) => [part, pseudonyms.get(text) ?? text])));
}

async function redact(
  { tx, source, run }: RunReading,
  traces: Traces,
  { erased, kept, layout }: { erased: RosterRow[]; kept: RosterRow[]; layout: Layout },
): Promise<void> {
  for (const { record } of kept) {
    traces.addOther(record);
    // The rows of a rehire have the id of their earlier spell.
    traces.aliases.delete(personKey(run.source, record.id ?? ""));
  }
  const { redactPayload } = await import("./redaction.js");
  await redactPayload(tx, { ...run, mapping: mappingOfRun(source, run), layout }, traces);
  const ids = erased.flatMap(({ record: { id, handle } }) =>
    [id, handle].flatMap((one) => (one && traces.solePseudonymOf(one) ? one : [])),
  );
  await forgetAccounts(tx, run.sourceId, ids);
}
