import type { WorkerRecord } from "../../../mappings/record.js";
import type { Card } from "../../people/cards.js";
import { readCards } from "../../people/cards.js";
import { loadRoll } from "../../people/roll-of.js";
import type { Viewpoint } from "../../people/viewpoint.js";
import { findDepartmentTeams } from "../../teams/departments.js";
import { statusOn } from "../../verify/employment.js";
import { recordOf } from "../../verify/merge.js";
import { slotOf } from "../../verify/reading.js";
import { aliasesOf } from "../../verify/worker.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { isWanted } from "../record.js";
import type { FedRow } from "./versions.js";
import { linkOf, OF_THESE_PEOPLE, selectFed } from "./versions.js";

const COLUMNS = `
  position_id as "positionId", title, job_code as "jobCode", employment_type as "employmentType", fte, department`;

type Row = FedRow &
  Pick<
    WorkerRecord,
    "positionId" | "title" | "jobCode" | "employmentType" | "fte" | "department" | "primary"
  >;

/**
 * The one that speaks for a person comes first, and has an empty code if the feed gives none. Their others are only
 * in the claims, and so are read just for people who are asked for by name.
 */
export async function readFedPositions(view: Viewpoint, filter: RecordFilter): Promise<GraphRecord[]> {
  const { subjects, objects } = filter;
  const isListed = subjects ? "true" : "position_id is not null";
  const leading = await selectFed<Row>(
    view,
    COLUMNS,
    `${OF_THESE_PEOPLE} and ${isListed} and ($5::text[] is null or position_id = any ($5))`,
    [subjects, subjects ? null : objects],
  );
  const rows = subjects ? await withConcurrent(view, leading) : leading;
  const teams = await findDepartmentTeams(
    view.tx,
    view.tenantId,
    rows.flatMap(({ department }) => department ?? []),
  );
  const positions = rows.map((row) => {
    const { positionId, title, jobCode, employmentType, fte, primary, department } = row;
    const team = teams.get(department ?? "")?.toString();
    return linkOf("position", row, positionId ?? "", { title, jobCode, employmentType, fte, primary, team });
  });
  return positions.filter((position) => isWanted(filter, position));
}

async function withConcurrent(view: Viewpoint, leading: Row[]): Promise<Row[]> {
  const cards = await readCards(
    view,
    leading.map(({ personId }) => personId),
  );
  const roll = await loadRoll(
    view,
    [...cards.values()].map(({ ref }) => ref),
  );
  const today = view.calendar.dateOf(view.valid);
  return leading.flatMap((row) => {
    const worker = roll.workerOf((cards.get(row.personId) as Card).ref, () => true);
    const listings = worker ? aliasesOf(worker).filter(({ reading }) => reading.kind === "readable") : [];
    const { records = [] } =
      listings.find((alias) => recordOf(alias)?.positionId === (row.positionId ?? undefined))?.claim ?? {};
    const live = records.filter((record) => !["terminated", "pending"].includes(statusOn(record, today)));
    const isLeading = (record: WorkerRecord): boolean => slotOf(record) === (row.positionId ?? "");
    const { personId, sourceId, source, capturedAt, from, to } = row;
    const others = live.filter((record) => !isLeading(record));
    return [
      { ...row, primary: live.find(isLeading)?.primary },
      ...others.map((record) => ({ ...record, personId, sourceId, source, capturedAt, from, to })),
    ];
  });
}
