import type { RecordType } from "../../platform/config/graph.js";
import { selectTuples } from "../../platform/db/database.js";
import type { AsOf } from "../people/as-of.js";
import { readFedDottedLines } from "./fed/dotted-lines.js";
import { readDepartmentUnits, readFedUnits } from "./fed/org-units.js";
import { readFedPositions } from "./fed/positions.js";
import { readFedAssignments, readFedRoles } from "./fed/roles.js";
import { readFedTeams } from "./fed/teams.js";
import type { GraphRecord, RecordFilter, RecordKey } from "./record.js";
import { bySubject, filterOfKey, keyText, namedBy } from "./record.js";
import type { StatedRecord } from "./stated.js";
import { readStated } from "./stated.js";

type FedReader = (view: AsOf, filter: RecordFilter) => Promise<GraphRecord[]>;

/** Feeds know nothing of the other types. */
const FED: Partial<Record<RecordType, FedReader>> = {
  role: readFedRoles,
  org_unit: readFedUnits,
  team: readFedTeams,
  position: readFedPositions,
  dotted_line: readFedDottedLines,
  role_assignment: readFedAssignments,
};

export function readFed(view: AsOf, type: RecordType, filter: RecordFilter): Promise<GraphRecord[]> {
  return FED[type]?.(view, filter) ?? Promise.resolve([]);
}

/** The records of a type at an as-of time: what the feeds say, and over that what was stated by hand. */
export async function readGraph(
  view: AsOf,
  type: RecordType,
  filter: RecordFilter = {},
): Promise<GraphRecord[]> {
  const fed = await readFed(view, type, filter);
  const stated = await readStated(view, type, filter);
  const records = withStated(fed, await withPresentPeople(view, stated));

  // Only feeds and `create_team` make a team, and nobody is in a project that has ended.
  if (type === "team") return keepOnly(records, "subject", fed);
  if (type !== "project_membership" || records.length === 0) return records;
  return keepOnly(
    records,
    "object",
    await readStated(view, "project", { subjects: records.map(({ object }) => object) }),
  );
}

export async function readRecord(view: AsOf, key: RecordKey): Promise<GraphRecord | undefined> {
  return (await readGraph(view, key.type, filterOfKey(key)))[0];
}

/** For walking up from a unit. It lacks the cost centres of which nothing is stated, which have no parent. */
export async function readUnitTree(view: AsOf): Promise<Map<string, GraphRecord>> {
  return bySubject(withStated(await readDepartmentUnits(view), await readStated(view, "org_unit")));
}

export function withStated(fed: readonly GraphRecord[], stated: readonly StatedRecord[]): GraphRecord[] {
  const records = new Map(fed.map((record) => [keyText(record), record]));
  // Approvals can overlap each other, and what was stated by hand. The one that lasts longest is shown.
  const inTurn = stated.toSorted(
    (a, b) => Number(b.isEnded) - Number(a.isEnded) || (a.type === "role_assignment" ? a.to - b.to : 0),
  );
  for (const { type, subject, object, source, capturedAt, from, to, ...statement } of inTurn) {
    const key = keyText({ subject, object });
    const attributes = { ...records.get(key)?.attributes, ...statement.attributes };
    if (statement.isEnded) records.delete(key);
    else
      records.set(key, { type, subject, object, attributes, source, capturedAt, from, to, isStated: true });
  }
  return [...records.values()];
}

function keepOnly(
  records: GraphRecord[],
  end: "subject" | "object",
  known: readonly GraphRecord[],
): GraphRecord[] {
  const there = bySubject(known);
  return records.filter((record) => there.has(record[end]));
}

/** An attribute keeps the UUID that it was given, which may since have been merged into another. */
async function withPresentPeople(view: AsOf, records: StatedRecord[]): Promise<StatedRecord[]> {
  const ids = records.flatMap((record) => namedBy(record, "person").map(([, id]) => id));
  if (ids.length === 0) return records;
  const sql = "select alias_id, person_id from joined_persons where alias_id = any ($1)";
  const joined = new Map(await selectTuples<[string, string]>(view.tx, sql, [ids]));
  return records.map((record) => {
    const people = namedBy(record, "person").map(([name, id]) => [name, joined.get(id) ?? id]);
    return { ...record, attributes: { ...record.attributes, ...Object.fromEntries(people) } };
  });
}
