import type { Attributes, RecordType } from "../../../platform/config/graph.js";
import { selectAll } from "../../../platform/db/database.js";
import type { Period } from "../../../platform/time/instant.js";
import type { AsOf } from "../../people/as-of.js";
import { isSeen, timesOf } from "../../people/as-of.js";
import type { GraphRecord } from "../record.js";

/** What feeds say of the graph is in the versions of people who have not left. */
export interface FedRow extends Period {
  personId: string;
  sourceId: number;
  source: string;
  capturedAt: Date;
}

/** `$4` on are the condition's own values. */
export function selectFed<Row>(
  view: AsOf,
  columns: string,
  condition: string,
  values: unknown[],
): Promise<(FedRow & Row)[]> {
  return selectAll(
    view.tx,
    `select person_id as "personId", source_id as "sourceId", (select name from sources where id = source_id) as source,
            captured_at as "capturedAt", instant_of(valid_from) as "from", instant_of(valid_to) as "to", ${columns}
     from person_versions as version
     where status <> 'terminated' and ${isSeen("version")} and ${condition}`,
    [...timesOf(view), view.tenantId, ...values],
  );
}

/** With the people's UUIDs as `$4`. */
export const OF_THESE_PEOPLE = "tenant_id = $3 and ($4::uuid[] is null or person_id = any ($4))";

export function linkOf(
  type: RecordType,
  row: FedRow,
  object: string,
  attributes: Attributes = {},
): GraphRecord {
  const { personId: subject, source, capturedAt, from, to } = row;
  const given = Object.entries(attributes).filter(([, value]) => value !== null && value !== undefined);
  return { type, subject, object, attributes: Object.fromEntries(given), source, capturedAt, from, to };
}

/** An entity for each code in `naming`, which is SQL for an array. It is there for as long as somebody has it. */
export function readNamed(
  view: AsOf,
  type: RecordType,
  naming: string,
  codes?: string[],
): Promise<GraphRecord[]> {
  return selectAll<GraphRecord>(
    view.tx,
    `select $5::text as type, code as subject, '' as object, '{}'::json as attributes,
            (select name from sources where id = min(source_id)) as source, min(captured_at) as "capturedAt",
            instant_of(min(valid_from)) as "from", max(instant_of(valid_to)) as "to"
     from person_versions as version, unnest(${naming}) as code
     where tenant_id = $3 and status <> 'terminated' and ${isSeen("version")}
       and code is not null and ($4::text[] is null or (${naming} && $4 and code = any ($4)))
     group by code`,
    [...timesOf(view), view.tenantId, codes, type],
  );
}
