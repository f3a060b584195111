import { GROUP, type ResourceType } from "../../../connectors/scim/resource-types.js";
import { type Queryable, selectAll, selectOne } from "../../platform/db/database.js";
import { type Bind, FilterSql, type Selection } from "./filter-sql.js";
import {
  COLUMNS,
  type Collection,
  decrypted,
  type EncryptedResource,
  GROUPS_OF_USER,
  isId,
  notFound,
  type Store,
  type StoredResource,
} from "./resource.js";
import { scanStored } from "./scan.js";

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
    json_build_object('value', g.id, 'display', g.group_name, 'type', 'direct')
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
  const [resource] = await selectAll<EncryptedResource>(
    db,
    `select ${COLUMNS}, ${withLinks ? linksOf(collection.type) : "null"} as links
     from scim_resources r
     where r.id = $1 and r.source_id = $2 and r.type = $3`,
    [isId(id) ? id : null, collection.sourceId, collection.type.name],
  );
  if (!resource) throw notFound(collection, id);
  return decrypted(collection, resource);
}

interface Page<Resource> {
  total: number;
  resources: Resource[];
}

export async function searchStored(
  db: Queryable,
  store: Store,
  search: Search,
): Promise<Page<StoredResource>> {
  const isInTheClear = search.selections.every(({ type, filter, sortBy }) => {
    const sql = new FilterSql(type, String);
    return sql.canDecide(filter) && (!sortBy || sql.hasColumn(sortBy));
  });
  const { total, resources } = await (isInTheClear ? searchColumns : searchDocuments)(db, store, search);
  return { total, resources: resources.map((resource) => decrypted(store, resource)) };
}

async function searchDocuments(
  db: Queryable,
  store: Store,
  { selections, descending, offset, limit }: Search,
): Promise<Page<EncryptedResource>> {
  const ids = await scanStored(db, store, selections, descending);
  const page = ids.slice(offset, offset + limit);
  if (page.length === 0) return { total: ids.length, resources: [] };
  const resources = await selectAll<EncryptedResource>(
    db,
    `select ${COLUMNS}, ${linksFor(selections)} as links
     from scim_resources r
     where r.id = any ($1)
     order by array_position($1, r.id)`,
    [page],
  );
  return { total: ids.length, resources };
}

async function searchColumns(
  db: Queryable,
  { sourceId }: Store,
  { selections, descending, offset, limit }: Search,
): Promise<Page<EncryptedResource>> {
  const values: unknown[] = [];
  const bind: Bind = (value) => `$${values.push(value)}`;
  const where = conditionOf(sourceId, selections, bind);
  const valuesOfWhere = [...values];

  const direction = descending ? "desc" : "asc";
  const key = byType(selections, ({ type, sortBy }) => sortBy && new FilterSql(type, bind).sortKey(sortBy));
  const order = key ? `${key} ${direction}, r.position` : "r.position";
  // The page is cut first, so that no links are gathered for the rows before it.
  const resources = await selectAll<EncryptedResource>(
    db,
    `select ${COLUMNS}, ${linksFor(selections)} as links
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
  const listed = selections.every(({ type, filter }) => new FilterSql(type, bind).isLookUp(filter))
    ? ""
    : "and r.position > 0";
  return `r.source_id = ${bind(sourceId)} and (${conditions.join(" or ")}) ${listed}`;
}

function linksFor(selections: Selection[]): string {
  return byType(selections, ({ type, withLinks }) => (withLinks ? linksOf(type) : undefined)) ?? "null";
}

/** One expression out of one for each type. Undefined if no type has any. */
function byType(selections: Selection[], sqlOf: (one: Selection) => string | undefined): string | undefined {
  const cases = selections.flatMap((selection) => {
    const sql = sqlOf(selection);
    return sql ? `when '${selection.type.name}' then ${sql}` : [];
  });
  return cases.length > 0 ? `case r.type ${cases.join(" ")} end` : undefined;
}
