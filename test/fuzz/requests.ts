import fc from "fast-check";
import { ODD_DATES, oddNumber, oddText, sharpText, wideText, withFaults } from "./values.js";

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

/** A list's own cursor, or one that is well formed and holds what the list would not have put in it. */
function cursorsLike(cursor?: string): fc.Arbitrary<string> {
  const own = cursor && fc.constant(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  const any = fc.oneof(oddNumber, sharpText, fc.tuple(sharpText, fc.uuid()));
  const keys = own ? fc.oneof(withFaults(own), any) : any;
  return keys.map((one) => Buffer.from(JSON.stringify(one)).toString("base64url"));
}

/** What a request is made from. */
export interface Aim {
  known: Known;
  /** The one field that gets an odd value. With several, the first would always be refused for all. */
  field?: string;
  /** One that the list has given. */
  cursor?: string;
}

const IS_TIME = /^(asOf|knownAt|effective|from|to|until)$/;

function oddValuesOf(schema: Schema, name: string, { cursor }: Aim): fc.Arbitrary<unknown> {
  if (name === "cursor") return cursorsLike(cursor);
  if (schema.type === "integer" || schema.type === "number") {
    return fc.oneof(fc.constantFrom(schema.minimum ?? 0, schema.maximum ?? 2 ** 31), oddNumber);
  }
  if (IS_TIME.test(name)) return fc.constantFrom(...ODD_DATES);
  const longest = fc.constant(Math.min(schema.maxLength ?? 1500, 4000)).map(wideText);
  return fc.oneof({ weight: 3, arbitrary: sharpText }, longest, oddText);
}

/** 7 for `r_7`. */
const numberIn = (id: unknown) => Number(/\d+$/.exec(String(id))?.[0] ?? 1);

function objects(schema: Schema, name: string, aim: Aim): fc.Arbitrary<unknown> {
  const { properties, required = [], propertyNames = {}, additionalProperties } = schema;
  if (!properties) {
    const keys = valuesOf({ type: "string", ...propertyNames }, "key", aim).map(String);
    return fc.dictionary(keys, valuesOf(Object(additionalProperties), name, aim), { maxKeys: 2 });
  }
  const names = Object.keys(properties);
  const wanted = names.filter((one) => required.includes(one) || one === aim.field);
  const optional = names.filter((one) => !wanted.includes(one) && !RARELY_RIGHT.includes(one));
  return fc.subarray(optional, { maxLength: Math.min(2, optional.length) }).chain((chosen) => {
    const fields = [...wanted, ...chosen].map((one) => [one, valuesOf(properties[one], one, aim)]);
    return fc.record(Object.fromEntries(fields));
  });
}

/** They are given only when aimed at, or few requests would get any further. */
const RARELY_RIGHT = ["cursor", "preview", "version"];

function valuesOf(schema: Schema, name: string, aim: Aim): fc.Arbitrary<unknown> {
  const { type, items = {}, minItems = 1 } = schema;
  const choices = schema.anyOf ?? schema.oneOf ?? (Array.isArray(type) && type.map((one) => ({ type: one })));
  if (choices) return fc.oneof(...choices.map((choice) => valuesOf(choice, name, aim)));
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (type === "null") return fc.constant(null);
  if (type === "boolean") return fc.boolean();
  if (type === "array") return fc.array(valuesOf(items, name, aim), { minLength: minItems, maxLength: 2 });
  if (type === "object") return objects(schema, name, aim);
  if (name === aim.field) return oddValuesOf(schema, name, aim);

  const isNumber = type === "integer" || type === "number";
  const real = aim.known(name) ?? (isNumber ? [1, 2, 3] : ["Kiln", "Sales"]);
  return fc
    .oneof(fc.constant(real[0]), fc.constantFrom(...real))
    .map((one) => (isNumber ? numberIn(one) : one));
}

function openFieldsIn(schema: Schema, name: string): string[] {
  const choices = schema.anyOf ?? schema.oneOf ?? (schema.items && [schema.items]);
  if (choices) return choices.flatMap((choice) => openFieldsIn(choice, name));
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([key, one]) => openFieldsIn(one, key));
  return schema.enum || schema.type === "boolean" || schema.type === "null" ? [] : [name];
}

/** The names of the fields that take text or a number, wherever in a request they stand. */
export function openFieldsOf({ parameters = [], requestBody }: Operation): string[] {
  const body = requestBody?.content["application/json"]?.schema ?? { type: "null" };
  const names = [...parameters, { name: "body", schema: body }].flatMap(({ name, schema }) =>
    openFieldsIn(schema, name),
  );
  return [...new Set(names)];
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

/** With no field to aim at, a request is sound, or has a fault in its shape or its headers. */
export function requestsOf(operation: Operation, aim: Aim): fc.Arbitrary<Request> {
  const { method, parameters = [] } = operation;
  const fieldsIn = (place: string) => {
    const here = parameters.filter((parameter) => parameter.in === place);
    const properties = Object.fromEntries(here.map(({ name, schema }) => [name, schema]));
    return objects(
      { properties, required: here.filter((one) => one.required).map(({ name }) => name) },
      place,
      aim,
    );
  };
  const json = operation.requestBody?.content["application/json"];
  const body = json ? valuesOf(json.schema, "body", aim) : fc.constant(undefined);
  const sound = { params: fieldsIn("path"), query: fieldsIn("query"), body, headers: fc.constant({}) };
  const misshapen = json ? { body: withFaults(body) } : { query: withFaults(sound.query) };
  const changes = aim.field ? [{}] : [{}, misshapen, misshapen, { headers: oddHeaders }];
  return fc
    .oneof(...changes.map((change) => fc.record({ ...sound, ...change })))
    .map(({ params, query, ...rest }) => {
      const path = operation.path.replace(/\{(\w+)\}/g, (_, name) => encoded(Object(params)[name]));
      return { method, path: path + queryOf(query), ...rest };
    });
}
