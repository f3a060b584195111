import type { Payload } from "../connectors/connector.js";
import type { Kind } from "../connectors/kind.js";
import { KINDS, type KindName } from "../connectors/kinds.js";
import { type Listed, readPages } from "../connectors/pages.js";
import { tableOf } from "../connectors/table-of.js";
import { InputError } from "../src/errors.js";
import { mapTable, type ReadOptions } from "./read-roster.js";
import type { Roster, RosterRow } from "./roster.js";
import type { Mapping } from "./schema.js";

export interface PagedRoster extends Roster {
  /** What the fetch says that it may have missed. */
  doubts: string[];
}

/** Reads a vendor's stored replies into canonical records. A row's line is its place among them. */
export async function readPagedRoster(
  payload: Payload,
  mapping: Mapping,
  options: ReadOptions = {},
): Promise<PagedRoster> {
  const { kind, listed, doubts } = await listPeople(payload);
  const format = kind?.label ?? payload.name;
  if (listed.length === 0) {
    if (!options.partial)
      throw new InputError(`${payload.name} lists nobody. Check what its credentials may read.`);
    const layout = options.previous ?? { format, columns: {}, managerBy: "id", referenceField: "id" };
    return { layout: { ...layout, notes: [] }, rows: [], strayCells: [], doubts };
  }
  const preset = kind?.preset as Mapping["preset"];
  const table = tableOf(
    payload.name,
    format,
    listed.map(({ cells }) => cells),
  );
  const roster = await mapTable(table, { preset, ...mapping }, options);
  const rows = roster.rows.map((row, index) => (listed[index]?.isGone ? asLeaver(row) : row));
  return { ...roster, rows, doubts };
}

async function listPeople(payload: Payload): Promise<{ kind?: Kind; listed: Listed[]; doubts: string[] }> {
  const rows = new Map<string | number, Listed>();
  const doubts: string[] = [];
  let kind: Kind | undefined;
  for await (const page of readPages(payload)) {
    kind = KINDS[page.kind as KindName];
    const connector = await kind.load?.();
    for (const row of connector?.listedOn?.(page) ?? []) rows.set(row.key ?? rows.size, row);
    if (page.doubt) doubts.push(page.doubt);
  }
  return { kind, listed: [...rows.values()], doubts };
}

function asLeaver({ line, record }: RosterRow): RosterRow {
  return { line, record: { id: record.id, status: "terminated" }, stated: ["id", "status"] };
}
