import { formatPath, type Path } from "../../connectors/scim/attribute.js";
import { conditionsOf, type Filter, isEquality } from "../../connectors/scim/filter.js";
import { GROUP, type ResourceType } from "../../connectors/scim/resource-types.js";
import { type Queryable, selectAll, selectOne } from "../db/database.js";
import { type Bind, emailSoughtBy, FilterSql } from "./filter-sql.js";
import { COLUMNS, type Collection, GROUPS_OF_USER, isId, notFound, type StoredResource } from "./resource.js";

/** What a search asks of one type. A search at the root has several. */
export interface Selection {
  type: ResourceType;
  filter: Filter;
  sortBy?: Path;
  withLinks: boolean;
}

export interface Search {
  selections: Selection[];
  descending: boolean;
  offset: number;
  limit: number;
}

const MEMBERS = `(
  select json_agg(m.extra || jsonb_build_object('value', m.member) order by m.member)
  from scim_members m
  where m.group_id = r.id)`;

const GROUPS = `(
  select json_agg(
    json_build_object('value', g.id, 'display', g.document -> 'displayName', 'type', 'direct')
    order by g.position)
  ${GROUPS_OF_USER})`;

function linksOf(type: ResourceType): string {
  return type === GROUP ? MEMBERS : GROUPS;
}

export async function readStored(
  db: Queryable,
  collection: Collection,
  id: string,
  withLinks: boolean,
): Promise<StoredResource> {
  const [resource] = await selectAll<StoredResource>(
    db,
    `select ${COLUMNS}, ${withLinks ? linksOf(collection.type) : "null"} as links
     from scim_resources r
     where r.id = $1 and r.source_id = $2 and r.type = $3`,
    [isId(id) ? id : null, collection.sourceId, collection.type.name],
  );
  if (!resource) throw notFound(collection, id);
  return resource;
}

export async function searchStored(
  db: Queryable,
  sourceId: number,
  { selections, descending, offset, limit }: Search,
): Promise<{ total: number; resources: StoredResource[] }> {
  const values: unknown[] = [];
  const bind: Bind = (value) => `$${values.push(value)}`;
  const where = conditionOf(sourceId, selections, bind);
  const valuesOfWhere = [...values];

  const direction = descending ? "desc" : "asc";
  const key = byType(selections, ({ type, sortBy }) => sortBy && new FilterSql(type, bind).sortKey(sortBy));
  const order = key ? `${key} ${direction}, r.position` : "r.position";
  const links = byType(selections, ({ type, withLinks }) => (withLinks ? linksOf(type) : undefined));
  // The page is cut first, so that no links are gathered for the rows before it.
  const resources = await selectAll<StoredResource>(
    db,
    `select ${COLUMNS}, ${links ?? "null"} as links
     from (
       select r.*
       from scim_resources r
       where ${where}
       order by ${order}
       offset ${bind(offset)} limit ${bind(limit)}
     ) r
     order by ${order}`,
    values,
  );

  const isLastPage = resources.length < limit && (resources.length > 0 || offset === 0);
  if (isLastPage) return { total: offset + resources.length, resources };
  const count = `select count(*) as total from scim_resources r where ${where}`;
  const { total } = await selectOne<{ total: number }>(db, count, valuesOfWhere);
  return { total, resources };
}

function conditionOf(sourceId: number, selections: Selection[], bind: Bind): string {
  const conditions = selections.map(
    ({ type, filter }) => `r.type = '${type.name}' and ${new FilterSql(type, bind).condition(filter)}`,
  );
  // This opens the index of lists, which a look-up must not be drawn to.
  const listed = selections.every(isLookUp) ? "" : "and r.position > 0";
  return `r.source_id = ${bind(sourceId)} and (${conditions.join(" or ")}) ${listed}`;
}

function isLookUp({ type, filter }: Selection): boolean {
  const keys = ["id", "externalId", type.nameAttribute];
  return conditionsOf(filter).some((one) =>
    isEquality(one) ? keys.includes(formatPath(one.path)) : emailSoughtBy(one) !== undefined,
  );
}

/** One expression out of one for each type. Undefined if no type has any. */
function byType(selections: Selection[], sqlOf: (one: Selection) => string | undefined): string | undefined {
  const cases = selections.flatMap((selection) => {
    const sql = sqlOf(selection);
    return sql ? `when '${selection.type.name}' then ${sql}` : [];
  });
  return cases.length > 0 ? `case r.type ${cases.join(" ")} end` : undefined;
}
