import { selectAll, selectTuples } from "../db/database.js";
import { type Card, type NameKey, readCards, SORTED_NAME } from "../people/cards.js";
import { isSeen, loadPersons, timesOf, type Viewpoint } from "../people/viewpoint.js";
import type { FiledFinding } from "../quarantine/findings.js";

// Who would lose their access if a held run were published.

export interface DepartmentLoss {
  /** Empty for those with none. */
  department: string;
  leaving: number;
  /** Everyone in it who has access now. */
  people: number;
}

/** The hardest hit first. A whole department that goes is the mark of an export that left it out. */
export async function countLeavers(view: Viewpoint, finding: FiledFinding): Promise<DepartmentLoss[]> {
  return selectAll<DepartmentLoss>(
    view.tx,
    `select coalesce(department, '') as department, count(*) filter (where is_leaving) as leaving,
            count(*) as people
     from (
       select department, status, person_id = any ($4) as is_leaving
       from person_versions as version
       where tenant_id = $3 and ${isSeen("version")}
     ) as person
     where is_leaving or status in ('active', 'on_leave')
     group by 1
     having bool_or(is_leaving)
     order by leaving desc, department`,
    [...timesOf(view), view.tenantId, await idsOf(view, finding)],
  );
}

export async function listLeavers(
  view: Viewpoint,
  finding: FiledFinding,
  { department, limit, after }: { department?: string; limit: number; after?: NameKey },
): Promise<Card[]> {
  const rows = await selectTuples<[string]>(
    view.tx,
    `select person_id
     from person_versions as version
     where tenant_id = $3 and person_id = any ($4) and ${isSeen("version")}
       and ($5::text is null or coalesce(department, '') = $5)
       and ($7::text is null or (${SORTED_NAME}, person_id) > ($7, $8))
     order by ${SORTED_NAME}, person_id
     limit $6`,
    [
      ...timesOf(view),
      view.tenantId,
      await idsOf(view, finding),
      department,
      limit,
      ...(after ?? [null, null]),
    ],
  );
  const cards = await readCards(view, rows.flat());
  return rows.flatMap(([id]) => cards.get(id) ?? []);
}

async function idsOf(view: Viewpoint, { workers, heldRunId }: FiledFinding): Promise<string[]> {
  if (heldRunId === null) return [];
  const persons = await loadPersons(view, workers);
  return workers.flatMap((key) => persons.findId(key) ?? []);
}
