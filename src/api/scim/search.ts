import type { FastifyRequest } from "fastify";
import { type Attribute, type Path, subAttributeOf } from "../../../connectors/scim/attribute.js";
import { excerpt, ScimError } from "../../../connectors/scim/error.js";
import { ALWAYS } from "../../../connectors/scim/filter.js";
import { type JsonObject, memberOf } from "../../../connectors/scim/json.js";
import { parseFilter } from "../../../connectors/scim/parse-filter.js";
import { RESOURCE_TYPES, type ResourceType, resolvePath } from "../../../connectors/scim/resource-types.js";
import type { Selection } from "../../ingest/scim/filter-sql.js";
import { searchStored } from "../../ingest/scim/read.js";
import type { App, Context } from "../context.js";
import { baseUrlOf, listOf, MAX_RESULTS, ROUTE, requireObject, type StoreOf } from "./protocol.js";
import { View } from "./view.js";

const DEFAULT_COUNT = 100;

export function addSearchRoutes(app: App, { database }: Context, storeOf: StoreOf): void {
  async function search(request: FastifyRequest, types: ResourceType[], given: unknown): Promise<JsonObject> {
    const projection = {
      attributes: memberOf(given, "attributes"),
      excludedAttributes: memberOf(given, "excludedAttributes"),
    };
    const views = types.map((type) => new View(type, baseUrlOf(request), projection));
    // RFC 7644 has numbers that are out of range read as the nearest one within it.
    const startIndex = clamp(integerIn(given, "startIndex") ?? 1, 1, Number.MAX_SAFE_INTEGER);
    const { total, resources } = await searchStored(database, await storeOf(request), {
      selections: selectionsOf(views, given),
      descending: isDescending(given),
      offset: startIndex - 1,
      limit: clamp(integerIn(given, "count") ?? DEFAULT_COUNT, 0, MAX_RESULTS),
    });
    const shown = resources.map((resource) => {
      const view = views.find(({ type }) => type.name === resource.type) as View;
      return view.show(resource);
    });
    return listOf(shown, total, startIndex);
  }

  for (const type of RESOURCE_TYPES) {
    app.get(`/${type.endpoint}`, ROUTE, (request) => search(request, [type], request.query));
    app.post(`/${type.endpoint}/.search`, ROUTE, (request) =>
      search(request, [type], requireObject(request.body)),
    );
  }
  app.post("/.search", ROUTE, (request) => search(request, RESOURCE_TYPES, requireObject(request.body)));
}

/** At the root, a filter that names an attribute of one type alone searches that type. */
function selectionsOf(views: View[], given: unknown): Selection[] {
  const filterText = textIn(given, "filter");
  const sortText = textIn(given, "sortBy");
  const selections: Selection[] = [];
  const refusals: unknown[] = [];
  for (const { type, withLinks } of views) {
    try {
      const filter = filterText ? parseFilter(type, filterText) : ALWAYS;
      selections.push({ type, filter, withLinks, sortBy: sortText ? sortPathOf(type, sortText) : undefined });
    } catch (error) {
      if (!(error instanceof ScimError)) throw error;
      refusals.push(error);
    }
  }
  if (selections.length === 0) throw refusals[0];
  if (sortText && !selections.some(({ sortBy }) => sortBy)) {
    throw new ScimError("invalidValue", `sortBy names ${excerpt(sortText)}, which is no value to sort by.`);
  }
  return selections;
}

function sortPathOf(type: ResourceType, text: string): Path | undefined {
  const path = resolvePath(type, text);
  if (path?.at(-1)?.type !== "complex") return path;
  const value = subAttributeOf(path.at(-1) as Attribute, "value");
  return value && [...path, value];
}

function isDescending(given: unknown): boolean {
  const order = textIn(given, "sortOrder").toLowerCase() || "ascending";
  if (order === "ascending" || order === "descending") return order === "descending";
  throw new ScimError("invalidValue", "sortOrder must be ascending or descending.");
}

function textIn(given: unknown, name: string): string {
  const value = memberOf(given, name) ?? "";
  if (typeof value === "string" || typeof value === "number") return String(value).trim();
  throw new ScimError(name === "filter" ? "invalidFilter" : "invalidValue", `${name} must be one value.`);
}

function integerIn(given: unknown, name: string): number | undefined {
  const text = textIn(given, name);
  if (text === "") return undefined;
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new ScimError("invalidValue", `${name} must be a whole number.`);
}

function clamp(number: number, least: number, most: number): number {
  return Math.min(Math.max(number, least), most);
}
