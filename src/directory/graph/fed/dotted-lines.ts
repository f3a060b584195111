// A feed's reference is resolved at each read, so a lead who arrives later needs nothing written.

import { personKey } from "../../../engine/verify/directory.js";
import { groupBy } from "../../../platform/lists.js";
import type { AsOf } from "../../people/as-of.js";
import { readCardsByWorker } from "../../people/cards.js";
import type { GraphRecord, RecordFilter } from "../record.js";
import { isWanted } from "../record.js";
import { linkOf, OF_THESE_PEOPLE, selectFed } from "./versions.js";

export async function readFedDottedLines(view: AsOf, filter: RecordFilter): Promise<GraphRecord[]> {
  const { subjects, objects } = filter;
  const columns = "dotted_line_manager as reference";
  const rows = await (objects && !subjects
    ? selectFed<{ reference: string }>(view, columns, MAY_NAME, [await referencesTo(view, objects)])
    : selectFed<{ reference: string }>(
        view,
        columns,
        `${OF_THESE_PEOPLE} and dotted_line_manager is not null`,
        [subjects],
      ));

  const lines: GraphRecord[] = [];
  for (const alike of groupBy(rows, ({ sourceId, reference }) => `${sourceId} ${reference}`).values()) {
    const lead = await findLead(view, alike[0] as (typeof rows)[number]);
    for (const row of alike) {
      if (lead && lead !== row.personId) lines.push(linkOf("dotted_line", row, lead));
    }
  }
  return lines.filter((line) => isWanted(filter, line));
}

const MAY_NAME = `
  tenant_id + 0 = $3 and dotted_line_manager is not null
  and lower(dotted_line_manager collate "C") = any (array(select lower(one collate "C") from unnest($4::text[]) as one))`;

async function referencesTo(view: AsOf, people: string[]): Promise<string[]> {
  const rows = await selectFed<{ references: (string | null)[] }>(
    view,
    `array[email, name, position_id]
       || array(select worker_id collate "default" from persons where id = any (aliases_of(person_id))) as "references"`,
    OF_THESE_PEOPLE,
    [people],
  );
  return rows.flatMap(({ references }) => references.flatMap((one) => one ?? []));
}

/** By worker id, in the row's own source first, and then by email, name or position. It must fit one person. */
async function findLead(
  view: AsOf,
  { source, reference }: { source: string; reference: string },
): Promise<string | undefined> {
  for (const worker of [personKey(source, reference), reference]) {
    const found = (await readCardsByWorker(view, [worker])).filter(
      ({ status }) => status && status !== "terminated",
    );
    if (found.length > 0) return found.length === 1 ? found[0]?.personId : undefined;
  }
  const isMeant = "tenant_id = $3 and (lower(email) = lower($4) or $4 in (name, position_id))";
  const [lead, rival] = await selectFed(view, "true", isMeant, [reference]);
  return rival ? undefined : lead?.personId;
}
