import fc from "fast-check";
import { ODD_DATES, oddNumber, oddText, wideText, withFaults } from "./values.js";

/** The parts of JSON Schema that the description uses. */
interface Schema {
  type?: string | string[];
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  propertyNames?: Schema;
  required?: string[];
  items?: Schema;
  minItems?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
}

export interface Operation {
  method: string;
  path: string;
  "x-role": string;
  parameters?: { name: string; in: string; required: boolean; schema: Schema }[];
  requestBody?: { content: Record<string, { schema: Schema }> };
}

export interface Request {
  method: string;
  path: string;
  body?: unknown;
  headers?: Record<string, string>;
}

/** The values that a field of this name can really have. */
export type Known = (name: string) => unknown[] | undefined;

export function operationsOf({ paths }: { paths: Record<string, Record<string, Operation>> }): Operation[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, rest]) => ({ ...rest, method: method.toUpperCase(), path })),
  );
}

const mostly = (usual: fc.Arbitrary<unknown>, rare: fc.Arbitrary<unknown>) =>
  fc.oneof({ weight: 7, arbitrary: usual }, rare);

const IS_TIME = /^(asOf|knownAt|effective|from|to|until)$/;

/** A list's own cursor, or one that is well formed and holds what the list would not have put in it. */
function cursorsLike(cursor?: string): fc.Arbitrary<string> {
  const own = cursor && fc.constant(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  const keys = withFaults(own || fc.oneof(oddNumber, oddText, fc.tuple(oddText, fc.uuid())));
  return keys.map((one) => Buffer.from(JSON.stringify(one)).toString("base64url"));
}

function texts({ maxLength }: Schema, name: string, known: Known): fc.Arbitrary<unknown> {
  const real = known(name) ?? ["Kiln", "Sales"];
  const usual = fc.oneof(fc.constant(real[0]), fc.constantFrom(...real));
  if (IS_TIME.test(name)) return fc.oneof(usual, usual, fc.constantFrom(...ODD_DATES));
  const longest = fc.constant(Math.min(maxLength ?? 1000, 4000)).map(wideText);
  return mostly(usual, fc.oneof(oddText, longest));
}

/** 7 for `r_7`. */
const numberIn = (id: unknown) => Number(/\d+$/.exec(String(id))?.[0] ?? 1);

function objects(schema: Schema, known: Known): fc.Arbitrary<unknown> {
  const { properties, required = [], propertyNames = {}, additionalProperties } = schema;
  if (!properties) {
    const values = valuesOf(Object(additionalProperties), "attribute", known);
    return fc.dictionary(valuesOf({ type: "string", ...propertyNames }, "key", known).map(String), values, {
      maxKeys: 2,
    });
  }
  const optional = Object.keys(properties).filter((name) => !required.includes(name));
  // With many optional fields at once, one would nearly always be refused.
  return fc.subarray(optional, { maxLength: Math.min(2, optional.length) }).chain((chosen) => {
    const fields = [...required, ...chosen].map((name) => [name, valuesOf(properties[name], name, known)]);
    return fc.record(Object.fromEntries(fields));
  });
}

/** Mostly values that fit the schema, at its bounds too. */
function valuesOf(schema: Schema, name: string, known: Known): fc.Arbitrary<unknown> {
  const { type, minimum = 1, maximum = 2 ** 31 } = schema;
  const choices = schema.anyOf ?? schema.oneOf ?? (Array.isArray(type) && type.map((one) => ({ type: one })));
  if (choices) return fc.oneof(...choices.map((choice) => valuesOf(choice, name, known)));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  switch (type) {
    case "null":
      return fc.constant(null);
    case "boolean":
      return fc.boolean();
    case "string":
      return texts(schema, name, known);
    case "integer":
    case "number":
      return fc.oneof(
        { weight: 4, arbitrary: fc.constantFrom(...(known(name) ?? [1, 2, 3])).map(numberIn) },
        fc.constantFrom(minimum, maximum),
        oddNumber,
      );
    case "array":
      return fc.array(valuesOf(schema.items ?? {}, name, known), {
        minLength: schema.minItems,
        maxLength: 2,
      });
    case "object":
      return objects(schema, known);
    default:
      return fc.oneof(texts(schema, name, known), oddNumber, fc.boolean());
  }
}

/** Half a surrogate pair goes as the bytes that a careless client would send. */
export function encoded(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  const parts = text.split(/\p{Cs}/u);
  return parts.map(encodeURIComponent).join("%ED%A0%80");
}

export function queryOf(fields: unknown): string {
  const pairs = Object.entries(Object(fields)).flatMap(([name, value]) =>
    [value].flat().map((one) => `${encoded(name)}=${encoded(one)}`),
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}

export const oddHeaders = fc.dictionary(
  fc.constantFrom("idempotency-key", "orgline-tenant", "if-match", "if-none-match", "cookie", "content-type"),
  fc.constantFrom(
    "",
    "a",
    "%00",
    "%ED%A0%80",
    "%",
    "\xff",
    "*",
    'W/"1"',
    "orgline_session=%00",
    "x".repeat(300),
  ),
  { maxKeys: 1 },
);

export function requestsOf(operation: Operation, known: Known, cursor?: string): fc.Arbitrary<Request> {
  const { method, parameters = [] } = operation;
  const fieldsIn = (place: string) => {
    const here = parameters.filter((parameter) => parameter.in === place);
    const properties = Object.fromEntries(here.map(({ name, schema }) => [name, schema]));
    return objects(
      { properties, required: here.filter((one) => one.required).map(({ name }) => name) },
      known,
    );
  };
  const json = operation.requestBody?.content["application/json"];
  const body = json ? valuesOf(json.schema, "body", known) : fc.constant(undefined);
  // A short page has a cursor, which later requests then forge.
  const short = fc.constant({ limit: 1, cursor: [] });
  const forged = fc.record({ cursor: cursorsLike(cursor) });
  const page = cursor ? forged : fc.oneof({ weight: 2, arbitrary: short }, forged);
  const paged = fc.tuple(fieldsIn("query"), page).map((parts) => Object.assign({}, ...parts));
  const query = parameters.some(({ name }) => name === "cursor")
    ? mostly(paged, fieldsIn("query"))
    : fieldsIn("query");
  return fc
    .record({
      params: fieldsIn("path"),
      query: mostly(query, withFaults(query)),
      body: json ? fc.oneof(body, withFaults(body)) : body,
      headers: mostly(fc.constant({}), oddHeaders),
    })
    .map(({ params, query, body, headers }) => {
      const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => encoded(Object(params)[name]));
      return { method, path: path + queryOf(query), body, headers: Object(headers) };
    });
}
