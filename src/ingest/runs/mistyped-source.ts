import type { WorkerRecord } from "../../../mappings/record.js";
import type { RosterRow } from "../../../mappings/roster.js";
import { listFeeds } from "../../directory/tenants/listed-sources.js";
import { InputError } from "../../platform/errors.js";
import { isTypoOf } from "../../platform/schema/suggest.js";
import type { Reading } from "./delivery.js";
import { loadOtherSources } from "./manager-source.js";

/**
 * A slip in a source's name would make a second source of the same people, whose terminations count for nothing.
 * It takes both a near name and the same people, since `hr-uk` beside `hr-us` is no slip.
 */
export async function refuseMistypedSource(reading: Reading, rows: readonly RosterRow[]): Promise<void> {
  const { tx, run, source } = reading;
  if (source.lastRunId !== null || source.config !== null) return;
  const feeds = await listFeeds(tx, run.tenantId);
  const near = feeds
    .map(({ name }) => name)
    .filter((name) => name !== source.name && isTypoOf(source.name, name));
  if (near.length === 0) return;

  for (const { name, records } of await loadOtherSources(reading)) {
    const known = new Map(near.includes(name) ? records.map((record) => [record.id, record]) : []);
    const same = rows.filter(({ record }) => isSamePerson(record, known.get(record.id)));
    if (same.length <= rows.length / 2) continue;
    throw new InputError(
      `There is no source "${source.name}", and these are the people of "${name}". Did you mean that source?\n` +
        `To have both, add "${source.name}" first, with \`orgline source add\`.`,
    );
  }
}

function isSamePerson(row: WorkerRecord, known: WorkerRecord | undefined): boolean {
  if (!known) return false;
  return row.email && known.email
    ? row.email === known.email
    : row.name === undefined || row.name === known.name;
}
