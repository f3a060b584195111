import type { Payload } from "../../connectors/connector.js";
import type { Ending } from "../../connectors/fetch.js";
import type { Kind } from "../../connectors/kind.js";
import { payloadOf } from "../../connectors/payload-of.js";
import type { ReadOptions } from "../../mappings/read-options.js";
import type { WorkerRecord } from "../../mappings/record.js";
import { withoutSensitive } from "../../mappings/record.js";
import type { Layout, Roster } from "../../mappings/roster.js";
import { type Database, inTransaction } from "../db/database.js";
import { InputError } from "../errors.js";
import { testLoginSource } from "../logins/test-source.js";
import { type Connection, connectTo } from "../runs/connection.js";
import { readerOf, readOptionsOf } from "../runs/delivery.js";
import { readPulledUsers } from "../runs/scim-roster.js";
import { mappingOf, type Source, takesLogins } from "../tenants/sources.js";

/** The shape that outside scripts rely on. */
export interface Probe {
  source: string;
  /** Null for a source that has no roster to read. */
  layout: Layout | null;
  people: WorkerRecord[];
  notes: string[];
}

const PEOPLE_SHOWN = 5;

/** Signs in and maps the first few people. It stores no payload, no run and no claim. */
export async function probeSource(database: Database, tenantId: number, source: Source): Promise<Probe> {
  if (takesLogins(source.config)) {
    return { source: source.name, layout: null, people: [], notes: await testLoginSource(database, source) };
  }
  const connection = await connectTo(database, source);
  const { payload, end } = await fetchSample(connection);
  const {
    layout,
    rows,
    keptFields = [],
    doubts = [],
  } = await inTransaction(database, async (tx) => {
    const options = await readOptionsOf(tx, tenantId, source, { at: Date.now(), partial: !end?.hasEveryone });
    return readSample(connection.kind, source, payload, options);
  });
  const warnings = keptFields.map(
    ({ problem, remedy }) => `The last good values would stay: ${problem}. ${remedy}`,
  );
  const people = rows.slice(0, PEOPLE_SHOWN).map(({ record }) => withoutSensitive(record));
  return { source: source.name, layout, people, notes: [...doubts, ...warnings] };
}

async function fetchSample(connection: Connection): Promise<{ payload: Payload; end?: Ending }> {
  const { kind, connector, settings, access } = connection;
  const pages: Buffer[] = [];
  let records = 0;
  let end: Ending | undefined;
  for await (const page of connector.fetch(settings, {
    ...access,
    wanted: "everyone",
    dryRun: true,
    bookmarks: [],
  })) {
    pages.push(page.bytes);
    records += page.records;
    end = page.end;
    // A file can be read only whole.
    if (end || (records >= PEOPLE_SHOWN && kind.delivery !== "file")) break;
  }
  if (end?.nothingNew) throw new InputError(end.nothingNew);
  return { payload: payloadOf(end?.name ?? kind.label, Buffer.concat(pages)), end };
}

async function readSample(
  kind: Kind,
  source: Source,
  payload: Payload,
  options: ReadOptions,
): Promise<Roster> {
  const mapping = mappingOf(source);
  if (kind.delivery === "pull") return readPulledUsers(payload, mapping, source);
  const read = await readerOf(kind.delivery);
  return read(payload, mapping, options);
}
