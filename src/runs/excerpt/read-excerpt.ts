// Most of a nightly file is last night's. Only an excerpt of it is read: the lines that are new, and the
// other rows of the workers whom these, or other runs, bear on. Whatever is in doubt has the whole file read.

import { isDeepStrictEqual } from "node:util";
import { payloadOf } from "../../../connectors/payload-of.js";
import { pinOfLayout } from "../../../mappings/pin.js";
import { readRoster } from "../../../mappings/read-roster.js";
import { looseKey } from "../../../mappings/references.js";
import type { Layout, Roster, RosterRow } from "../../../mappings/roster.js";
import type { Lines } from "../../claims/collect.js";
import { collectClaims } from "../../claims/collect.js";
import { loadDigests } from "../../claims/store.js";
import { InputError } from "../../errors.js";
import { digestOf } from "../../verify/claim.js";
import type { Delivery, Reading } from "../delivery.js";
import { protect } from "../delivery.js";
import { namesErased } from "../erased-rows.js";
import { getPayload } from "../payloads.js";
import type { SyncRun } from "../runs.js";
import { validTimeOf } from "../runs.js";
import type { Basis } from "./basis.js";
import { findBasis } from "./basis.js";
import { isWorthExcerpting, WITNESS_ROWS } from "./limits.js";
import { LineMatch, readLines } from "./match-lines.js";

/** What is known of the rows that were left out. */
export interface Omission {
  lines: Lines;
  /** Nobody else can have become absent. */
  mayBeAbsent: string[];
}

export async function readExcerpt(reading: Reading): Promise<Delivery | undefined> {
  const { tx, run } = reading;
  const basis = run.kind === "full" && run.delivery === "file" ? await findBasis(reading) : undefined;
  const rowCount = basis?.lines.lines.length ?? 0;
  if (!basis || !isWorthExcerpting(rowCount, basis.inDoubt.length)) return undefined;
  const payload = await getPayload(tx, run.payloadId);
  if (payload.isRedacted || payload.size > 2 * basis.payload.size) return undefined;
  const earlier = await readLines(basis.payload).catch(orNothingIfRefused);
  const match = earlier && LineMatch.of(earlier, basis.lines, await readLines(payload));
  if (!match || match.endsInNewLine) return undefined;

  const mayBeAbsent = basis.inDoubt.concat(match.listBereft());
  if (!isWorthExcerpting(rowCount, match.changed + mayBeAbsent.length)) return undefined;
  const roots = namedAsRoot(basis);
  if (basis.staging.policy.root && roots.length === 0) return undefined;
  const witnesses = chooseWitnesses(basis.lines);
  const wanted = new Set([...mayBeAbsent, ...witnesses, ...roots]);
  const read = await readRowsOf(wanted, match, { basis, run, name: payload.name }).catch(orNothingIfRefused);
  if (!read || (await namesErased(reading, read.roster.rows))) return undefined;

  const { layout, policy } = basis.staging;
  const roster = await protect(reading, { ...read.roster, layout });
  const rewritten = new Set([...mayBeAbsent, ...read.withNewLines]);
  const unchanged = witnesses.filter((id) => !rewritten.has(id));
  if (!(await areAsClaimed(reading, roster.rows, unchanged))) return undefined;
  const omission = { lines: read.omitted, mayBeAbsent };
  return { ...roster, policy, omission, complete: async () => roster.rows };
}

/** The whole file is then read, so that the error speaks of that. */
function orNothingIfRefused(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

function chooseWitnesses({ workerIds }: Lines): string[] {
  const step = Math.ceil(workerIds.length / WITNESS_ROWS);
  return workerIds.filter((_, row) => row % step === 0);
}

/** A note says whether the file has the mapping's root, so that row is always read. */
function namedAsRoot({ staging: { policy }, lines }: Basis): string[] {
  const root = policy.root && looseKey(policy.root);
  return root ? lines.workerIds.filter((id) => looseKey(id) === root) : [];
}

interface Excerpt {
  roster: Roster;
  omitted: Lines;
  withNewLines: string[];
}

/** Reads the new lines, and all the lines of these workers and of whomever a new line turns out to be about. */
async function readRowsOf(
  workerIds: ReadonlySet<string>,
  match: LineMatch,
  file: { basis: Basis; run: SyncRun; name: string },
): Promise<Excerpt | undefined> {
  const { layout } = file.basis.staging;
  const { text, keptLines, omitted } = match.excerpt(workerIds);
  const payload = payloadOf(file.name, Buffer.from(text, "latin1"));
  const roster = await readRoster(payload, file.run.request, { pin: pinOfLayout(layout), partial: true });
  // A quote that is left open, or a footer, makes a line something else than a row.
  const areAllRows = isDeepStrictEqual(
    keptLines,
    roster.rows.map(({ line }) => line),
  );
  if (!areAllRows || !isDeepStrictEqual(asStored(roster.layout), asStored(layout))) return undefined;

  const withNewLines = roster.rows.flatMap(({ line, record }) =>
    match.isNew(line) ? (record.id ?? []) : [],
  );
  const others = new Set(withNewLines.filter((id) => !workerIds.has(id)));
  const isWhole = others.size === 0 || !omitted.workerIds.some((id) => others.has(id));
  return isWhole
    ? { roster, omitted, withNewLines }
    : readRowsOf(new Set([...workerIds, ...others]), match, file);
}

function asStored(layout: Layout): unknown {
  return JSON.parse(JSON.stringify({ ...layout, notes: undefined }));
}

/** A new line can change how the others are read, as the first email makes each blank one a fault. */
async function areAsClaimed({ tx, run }: Reading, rows: RosterRow[], workerIds: string[]): Promise<boolean> {
  const digests = await loadDigests(tx, run.sourceId, validTimeOf(run), workerIds);
  const { claims } = collectClaims(
    run.source,
    rows.filter(({ record }) => digests.has(record.id ?? "")),
  );
  const agreeing = claims.filter(({ workerId, records }) => digests.get(workerId) === digestOf(records));
  return agreeing.length > 0 && agreeing.length === new Set(workerIds).size;
}
