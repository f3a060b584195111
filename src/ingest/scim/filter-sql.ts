import { formatPath, type Path } from "../../../connectors/scim/attribute.js";
import { ScimError } from "../../../connectors/scim/error.js";
import { type Comparison, conditionsOf, type Filter, isEquality } from "../../../connectors/scim/filter.js";
import type { ResourceType } from "../../../connectors/scim/resource-types.js";
import type { Keyring } from "../../platform/keys/keyring.js";
import { termOf } from "../../platform/keys/scim.js";
import { GROUPS_DIGEST, GROUPS_OF_USER, isId } from "./resource.js";

/** Adds a parameter to the query, and gives its placeholder. */
export type Bind = (value: unknown) => string;

/** What a search asks of one type. A search at the root has several. */
export interface Selection {
  type: ResourceType;
  filter: Filter;
  sortBy?: Path;
  withLinks: boolean;
}

/** Gives the SQL for the value at a path: in a resource, or in one entry of a list. */
type Scope = (path: Path) => string;

const SIGNS = { eq: "=", gt: ">", ge: ">=", lt: "<", le: "<=" } as const;

const COLUMNS = new Map([
  ["id", "r.id::text"],
  ["externalId", "r.external_id"],
  ["active", "r.active::text"],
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

/**
 * Writes conditions and orders on the attributes of `scim_resources r` that are in the clear. All that a
 * client wrote goes in as a parameter.
 */
export class FilterSql {
  constructor(
    private readonly type: ResourceType,
    private readonly bind: Bind,
  ) {}

  hasColumn(path: Path): boolean {
    return [this.type.nameAttribute, "id", "externalId", "active", "meta", "members", "groups"].includes(
      path[0]?.name ?? "",
    );
  }

  canDecide(filter: Filter): boolean {
    if ("path" in filter) return this.hasColumn(filter.path);
    return filter.kind === "not"
      ? this.canDecide(filter.part)
      : filter.parts.every((part) => this.canDecide(part));
  }

  /** Whether it names one resource by a column that has an index. */
  isLookUp(filter: Filter): boolean {
    const keys = ["id", "externalId", this.type.nameAttribute];
    return conditionsOf(filter).some((one) => isEquality(one) && keys.includes(formatPath(one.path)));
  }

  /** Hashes of which every match has at least one. None if the filter promises no such thing. */
  termsOf(keys: Keyring, filter: Filter, list: Path = []): string[] {
    if (filter.kind === "not" || this.type.name !== "User") return [];
    if (filter.kind === "some") return this.termsOf(keys, filter.where, filter.path);
    if (filter.kind === "compare") {
      const term = filter.operator === "eq" && termOf(keys, [...list, ...filter.path], filter.value);
      return term ? [term] : [];
    }
    const parts = filter.parts.map((part) => this.termsOf(keys, part, list));
    if (filter.kind === "and") return parts.find((terms) => terms.length > 0) ?? [];
    return parts.every((terms) => terms.length > 0) ? parts.flat() : [];
  }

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
        return `exists (select ${entries.from} and ${this.condition(filter.where, entries.scope)})`;
      }
      case "compare":
        return `(${this.#comparison(filter, scope(filter.path))})`;
    }
  }

  /** A list sorts by its first entry. */
  sortKey(path: Path): string {
    const [list, ...inner] = path;
    if (path.at(-1)?.type === "dateTime") return this.#inResource(path);
    if (!list?.multiValued) return `(${this.#inResource(path)}) collate "C"`;
    const { from, order, scope } = this.#entriesOf([list]);
    return `(select ${scope(inner)} ${from} order by ${order} limit 1) collate "C"`;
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
    const column = COLUMNS.get(name);
    if (!column) throw notSearchable(name);
    return column;
  }

  #entriesOf(list: Path): { from: string; order: string; scope: Scope } {
    if (formatPath(list) === "members") {
      const from = "from scim_members m where m.group_id = r.id";
      return { from, order: "m.member", scope: (path) => this.#inMember(path) };
    }
    return { from: GROUPS_OF_USER, order: "g.position", scope: inGroup };
  }

  #inMember(path: Path): string {
    if (formatPath(path) === "value") return "m.member";
    const text = `(m.extra #>> ${this.bind(path.map(({ name }) => name))}::text[])`;
    return path.at(-1)?.caseExact ? text : `lower(normalize(${text}))`;
  }
}

function inGroup(path: Path): string {
  const column = GROUP_COLUMNS.get(formatPath(path));
  if (!column) throw notSearchable(`groups.${formatPath(path)}`);
  return column;
}

function notSearchable(name: string): ScimError {
  return new ScimError("invalidFilter", `${name} is no stored value to filter or sort by. Use the id.`);
}
