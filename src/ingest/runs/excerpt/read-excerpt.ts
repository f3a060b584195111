// Most of a nightly file is last night's. Only an excerpt of it is read: the lines that are new, and the
// other rows of the workers whom these, or other runs, bear on. Whatever is in doubt has the whole file read.

import { isDeepStrictEqual } from "node:util";
import { payloadOf } from "../../../../connectors/payload-of.js";
import type { Pin } from "../../../../mappings/pin.js";
import { type ReadOptions, readRoster } from "../../../../mappings/read-roster.js";
import { looseKey } from "../../../../mappings/references.js";
import type { Roster } from "../../../../mappings/roster.js";
import type { Lines } from "../../../engine/claims/collect.js";
import { InputError } from "../../../platform/errors.js";
import type { Delivery, Reading } from "../delivery.js";
import { protect, readOptionsOf } from "../delivery.js";
import { namesErased } from "../erased-rows.js";
import { getPayload } from "../payloads.js";
import { validTimeOf } from "../runs.js";
import type { Basis } from "./basis.js";
import { findBasis } from "./basis.js";
import { isWorthExcerpting } from "./limits.js";
import { LineMatch, readLines } from "./match-lines.js";

/** What is known of the rows that were left out. */
export interface Omission {
  lines: Lines;
  /** Nobody else can have become absent. */
  mayBeAbsent: string[];
}

export async function readExcerpt(reading: Reading): Promise<Delivery | undefined> {
  const { tx, source, run } = reading;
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
  // A file with no rows is refused, so one is read even if none has changed.
  const wanted = new Set([...mayBeAbsent, ...roots, ...basis.lines.workerIds.slice(0, 1)]);
  const options = await readOptionsOf(tx, run.tenantId, source, { at: validTimeOf(run), partial: false });
  const read = await readRowsOf(wanted, match, payload.name, options).catch(orNothingIfRefused);
  const { layout, policy, pin } = basis.staging;
  if (!read || !leavesPin(read.roster, pin) || (await namesErased(reading, read.roster.rows)))
    return undefined;

  const roster = await protect(reading, { ...read.roster, layout });
  const omission = { lines: read.omitted, mayBeAbsent };
  return { ...roster, pin, policy, omission, complete: async () => roster.rows };
}

/** The whole file is then read, so that the error speaks of that. */
function orNothingIfRefused(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

/** The other rows mean what they did unless the pin changes, as when the first email makes each blank one a fault. */
function leavesPin({ pin, keptFields = [] }: Roster, before: Pin): boolean {
  return (
    keptFields.length === 0 &&
    isDeepStrictEqual(pin?.mapping, before.mapping) &&
    (pin?.filled ?? []).every((field) => before.filled.includes(field)) &&
    Object.keys(pin?.filledEndings ?? {}).every((header) => before.filledEndings?.[header]) &&
    (pin?.passedOver ?? []).every((header) => before.passedOver?.includes(header))
  );
}

/** A note says whether the file has the mapping's root, so that row is always read. */
function namedAsRoot({ staging: { policy }, lines }: Basis): string[] {
  const root = policy.root && looseKey(policy.root);
  return root ? lines.workerIds.filter((id) => looseKey(id) === root) : [];
}

interface Excerpt {
  roster: Roster;
  omitted: Lines;
}

/** Reads the new lines, and all the lines of these workers and of whomever a new line turns out to be about. */
async function readRowsOf(
  workerIds: ReadonlySet<string>,
  match: LineMatch,
  name: string,
  options: ReadOptions,
): Promise<Excerpt | undefined> {
  const { text, keptLines, omitted } = match.excerpt(workerIds);
  const payload = payloadOf(name, Buffer.from(text, "latin1"));
  const roster = await readRoster(payload, undefined, options);
  // A quote that is left open, or a footer, makes a line something else than a row.
  const areAllRows = isDeepStrictEqual(
    keptLines,
    roster.rows.map(({ line }) => line),
  );
  if (!areAllRows) return undefined;

  const withNewLines = roster.rows.flatMap(({ line, record }) =>
    match.isNew(line) ? (record.id ?? []) : [],
  );
  const others = new Set(withNewLines.filter((id) => !workerIds.has(id)));
  const isWhole = others.size === 0 || !omitted.workerIds.some((id) => others.has(id));
  return isWhole ? { roster, omitted } : readRowsOf(new Set([...workerIds, ...others]), match, name, options);
}
