import { formatPath, type Path } from "../../connectors/scim/attribute.js";
import { ScimError } from "../../connectors/scim/error.js";
import { type Comparison, conditionsOf, type Filter, isEquality } from "../../connectors/scim/filter.js";
import type { ResourceType } from "../../connectors/scim/resource-types.js";
import { GROUPS_DIGEST, GROUPS_OF_USER, isId } from "./resource.js";

/** Adds a parameter to the query, and gives its placeholder. */
export type Bind = (value: unknown) => string;

/** Gives the SQL for the value at a path: in a resource, or in one entry of a list. */
type Scope = (path: Path) => string;

const SIGNS = { eq: "=", gt: ">", ge: ">=", lt: "<", le: "<=" } as const;

const COLUMNS = new Map([
  ["id", "r.id::text"],
  ["externalId", "r.external_id"],
  ["meta", "r.type"],
  ["meta.resourceType", "r.type"],
  ["meta.created", "r.created_at"],
  ["meta.lastModified", "r.modified_at"],
  ["meta.version", `format('W/"%s"', concat_ws('-', r.version, ${GROUPS_DIGEST}))`],
]);

const GROUP_COLUMNS = new Map([
  ["value", "g.id::text"],
  ["display", "g.name_key"],
  ["type", "'direct'"],
]);

/** Writes conditions and orders on `scim_resources r`. All that a client wrote goes in as a parameter. */
export class FilterSql {
  constructor(
    private readonly type: ResourceType,
    private readonly bind: Bind,
  ) {}

  condition(filter: Filter, scope: Scope = (path) => this.#inResource(path)): string {
    switch (filter.kind) {
      case "and":
      case "or": {
        const parts = filter.parts.map((part) => this.condition(part, scope));
        return `(${parts.join(` ${filter.kind} `) || "true"})`;
      }
      case "not":
        // A comparison with a missing attribute is null, and so would its plain negation be.
        return `(${this.condition(filter.part, scope)} is not true)`;
      case "some": {
        const entries = this.#entriesOf(filter.path);
        const exists = `exists (select ${entries.from} and ${this.condition(filter.where, entries.scope)})`;
        const email = emailSoughtBy(filter);
        return email === undefined ? exists : `(${this.#hasEmail(email)} and ${exists})`;
      }
      case "compare":
        return `(${this.#comparison(filter, scope(filter.path))})`;
    }
  }

  /** A list sorts by its primary entry, or else by its first. */
  sortKey(path: Path): string {
    const [list, ...inner] = path;
    if (path.at(-1)?.type === "dateTime") return this.#inResource(path);
    if (!list?.multiValued) return `(${this.#inResource(path)}) collate "C"`;
    const { from, order, scope } = this.#entriesOf([list]);
    return `(select ${scope(inner)} ${from} order by ${order} limit 1) collate "C"`;
  }

  /** In a query of its own, or with no statistics the planner would prefer any index that has the source. */
  #hasEmail(email: string): string {
    return `r.id = any (array(
      select id
      from scim_resources
      where jsonb_path_query_array(folded, '$.emails[*].value') @> ${this.bind(JSON.stringify([email]))}::jsonb))`;
  }

  #comparison({ path, operator, value }: Comparison, own: string): string {
    const isTime = path.at(-1)?.type === "dateTime";
    if (operator === "pr") return isTime ? "true" : `${own} <> ''`;
    if (operator === "co" || operator === "sw" || operator === "ew") {
      const literal = value.replace(/[\\%_]/g, "\\$&");
      const pattern = { co: `%${literal}%`, sw: `${literal}%`, ew: `%${literal}` }[operator];
      return `${own} like ${this.bind(pattern)}`;
    }
    if (isTime) return `${own} ${SIGNS[operator]} ${this.bind(value)}::timestamptz`;
    // Compared as text, an id would be sought without its index.
    if (operator === "eq" && own === COLUMNS.get("id")) {
      return `r.id = ${this.bind(isId(value) ? value : null)}::uuid`;
    }
    return `(${own}) collate "C" ${SIGNS[operator]} ${this.bind(value)}`;
  }

  #inResource(path: Path): string {
    const name = formatPath(path);
    if (name === this.type.nameAttribute) return "r.name_key";
    if (name === "meta.location") throw notSearchable(name);
    return COLUMNS.get(name) ?? this.#inJson("r.folded", path);
  }

  #entriesOf(list: Path): { from: string; order: string; scope: Scope } {
    const name = formatPath(list);
    if (name === "members") {
      const from = "from scim_members m where m.group_id = r.id";
      return { from, order: "m.member", scope: (path) => this.#inMember(path) };
    }
    if (name === "groups") return { from: GROUPS_OF_USER, order: "g.position", scope: inGroup };
    return {
      from: `from jsonb_array_elements(r.folded -> ${this.bind(name)}::text) with ordinality e (entry, place)
             where true`,
      order: "e.entry ->> 'primary' = 'true' is true desc, e.place",
      scope: (path) => this.#inJson("e.entry", path),
    };
  }

  #inMember(path: Path): string {
    if (formatPath(path) === "value") return "m.member";
    const text = this.#inJson("m.extra", path);
    return path.at(-1)?.caseExact ? text : `lower(normalize(${text}))`;
  }

  #inJson(column: string, path: Path): string {
    return `(${column} #>> ${this.bind(path.map(({ name }) => name))}::text[])`;
  }
}

/** The address that a user must have to meet this condition, if it names one. */
export function emailSoughtBy(filter: Filter): string | undefined {
  if (filter.kind !== "some" || formatPath(filter.path) !== "emails") return undefined;
  const equalities = conditionsOf(filter.where).filter(isEquality);
  return equalities.find(({ path }) => formatPath(path) === "value")?.value;
}

function inGroup(path: Path): string {
  const column = GROUP_COLUMNS.get(formatPath(path));
  if (!column) throw notSearchable(`groups.${formatPath(path)}`);
  return column;
}

function notSearchable(name: string): ScimError {
  return new ScimError("invalidFilter", `${name} is no stored value to filter or sort by. Use the id.`);
}
