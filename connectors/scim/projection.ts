import { ScimError } from "./error.js";
import { type Filter, matches } from "./filter.js";
import { asList, isObject, type JsonObject } from "./json.js";
import { MAX_FILTER_LENGTH, parseTarget } from "./parse-filter.js";
import { asWholeExtension, type ResourceType } from "./resource-types.js";
import { withoutEmpty } from "./values.js";

/** The way down to a part of a resource: names in lower case, and filters that choose a list's entries. */
type Selector = (string | Filter)[];

export interface Projection {
  /** Undefined where everything is wanted. */
  wanted: Selector[] | undefined;
  excluded: Selector[];
}

/** Each is a text with commas, as in a query, or a list of texts, as in the body of a search. */
export interface ProjectionRequest {
  attributes?: unknown;
  excludedAttributes?: unknown;
}

const ALWAYS_RETURNED = ["schemas", "id"];

/** A name that the resource type does not have selects nothing. */
export function readProjection(type: ResourceType, request: ProjectionRequest): Projection {
  const wanted = namesIn("attributes", request.attributes);
  const excluded = namesIn("excludedAttributes", request.excludedAttributes);
  return {
    wanted: wanted.length > 0 ? wanted.flatMap((name) => selectorsOf(type, name)) : undefined,
    excluded: excluded.flatMap((name) => selectorsOf(type, name)),
  };
}

export function project({ wanted, excluded }: Projection, resource: JsonObject): JsonObject {
  if (!wanted && excluded.length === 0) return resource;
  const always = Object.entries(resource).filter(([name]) => ALWAYS_RETURNED.includes(name));
  const chosen = withoutEmpty(select(resource, wanted ?? [[]], excluded)) as JsonObject | undefined;
  return { ...Object.fromEntries(always), ...chosen };
}

/** Whether any of a top-level attribute can be returned. If not, a group's members need not be loaded. */
export function returnsAttribute({ wanted, excluded }: Projection, name: string): boolean {
  if (ALWAYS_RETURNED.includes(name.toLowerCase())) return true;
  return below(wanted ?? [[]], name).length > 0 && !below(excluded, name).some(isWhole);
}

// A comma between quotes belongs to a filter's value.
const NAME = /(?:"(?:[^"\\]|\\.)*"|[^,])+/gs;

function namesIn(parameter: string, given: unknown): string[] {
  const texts = asList(given);
  if (texts.some((text) => typeof text !== "string")) {
    throw new ScimError("invalidValue", `${parameter} must be a list of attribute names.`);
  }
  const text = texts.join(",");
  if (text.length > MAX_FILTER_LENGTH) {
    throw new ScimError("invalidValue", `${parameter} is over the limit of ${MAX_FILTER_LENGTH} characters.`);
  }
  return (text.match(NAME) ?? []).filter((name) => name.trim() !== "");
}

function selectorsOf(type: ResourceType, text: string): Selector[] {
  const target = parseTarget(type, text);
  if (!target) return [];
  const selector: Selector = target.path.map(({ name }) => name.toLowerCase());
  if (target.where) selector.push(target.where);
  if (target.part) selector.push(target.part.name.toLowerCase());
  const whole = asWholeExtension(target.path);
  return whole ? [selector, whole.map(({ name }) => name.toLowerCase())] : [selector];
}

function select(value: unknown, wanted: Selector[], excluded: Selector[]): unknown {
  if (wanted.length === 0 || excluded.some(isWhole)) return undefined;
  if (excluded.length === 0 && wanted.some(isWhole)) return value;
  if (Array.isArray(value)) {
    return value.map((entry) => select(entry, within(wanted, entry), within(excluded, entry)));
  }
  if (!isObject(value)) return wanted.some(isWhole) ? value : undefined;
  const parts = Object.entries(value).map(([name, part]) => {
    return [name, select(part, below(wanted, name), below(excluded, name))];
  });
  return Object.fromEntries(parts);
}

function isWhole(selector: Selector): boolean {
  return selector.length === 0;
}

/** What is left of the selectors that lead into an attribute. */
function below(selectors: Selector[], name: string): Selector[] {
  const step = name.toLowerCase();
  return selectors.filter((one) => isWhole(one) || one[0] === step).map((one) => one.slice(1));
}

/** What is left of the selectors that lead into an entry of a list. */
function within(selectors: Selector[], entry: unknown): Selector[] {
  return selectors.flatMap((selector) => {
    const [step, ...rest] = selector;
    if (typeof step !== "object") return [selector];
    return matches(step, entry) ? [rest] : [];
  });
}
