import assert from "node:assert/strict";

const DEFAULTS = {
  type: "string",
  multiValued: false,
  required: false,
  caseExact: false,
  mutability: "readWrite",
  returned: "default",
  uniqueness: "none",
};

/** One line for each trait of an example's attribute that the server gives otherwise. */
function differences(expected, actual = [], prefix = "") {
  return expected.flatMap((attribute) => {
    const path = prefix + attribute.name;
    const own = actual.find(({ name }) => name === attribute.name);
    if (!own) return [`${path} is missing`];
    const traits = Object.keys(DEFAULTS).filter(
      (trait) => own[trait] !== (attribute[trait] ?? DEFAULTS[trait]),
    );
    const inner = differences(attribute.subAttributes ?? [], own.subAttributes, `${path}.`);
    return [...traits.map((trait) => `${path} has ${trait} ${own[trait]}`), ...inner];
  });
}

/** What a document lacks, or has in another type than its schema says. */
function misfits(attributes, document, prefix = "") {
  return attributes.flatMap(({ name, type, required, multiValued, subAttributes }) => {
    const path = prefix + name;
    const value = document[name];
    if (value === undefined) return required ? [`${path} is missing`] : [];
    if (Array.isArray(value) !== Boolean(multiValued)) return [`${path} has the wrong number of values`];
    const entries = [value].flat();
    if (type === "complex") return entries.flatMap((entry) => misfits(subAttributes, entry, `${path}.`));
    const wanted = { boolean: "boolean", integer: "number" }[type] ?? "string";
    return entries.every((entry) => typeof entry === wanted) ? [] : [`${path} is no ${type}`];
  });
}

async function isSchema({ id, name, attributes }, { call }) {
  const { body } = await call("GET", `/Schemas/${id}`);
  assert.deepEqual([body.id, body.name], [id, name]);
  return differences(attributes, body.attributes);
}

function describes(path) {
  return async ({ attributes }, { call }) => {
    const { body } = await call("GET", path);
    return (body.Resources ?? [body]).flatMap((document) => misfits(attributes, document));
  };
}

/** Whether an extension is required is each server's choice. */
function outlineOf({ meta, schemaExtensions = [], ...type }) {
  return { ...type, kind: meta.resourceType, extensions: schemaExtensions.map(({ schema }) => schema) };
}

async function isResourceType(type, { call }) {
  assert.deepEqual(outlineOf((await call("GET", `/ResourceTypes/${type.id}`)).body), outlineOf(type));
}

export const DISCOVERY_CASES = {
  async "8.5-service_provider_configuration"(config, { call }) {
    const { body } = await call("GET", "/ServiceProviderConfig");
    assert.deepEqual([body.schemas, body.meta.resourceType], [config.schemas, config.meta.resourceType]);
    for (const feature of Object.keys(config).filter((name) => config[name].supported)) {
      assert.deepEqual(Object.keys(body[feature]), Object.keys(config[feature]));
    }
  },
  async "4-list_response-resource_types"(list, { call }) {
    const { body } = await call("GET", "/ResourceTypes");
    assert.deepEqual(Object.keys(body).sort(), Object.keys(list).sort());
    assert.deepEqual(body.Resources.map(outlineOf), list.Resources.map(outlineOf));
  },
  "8.6-resource_type-user": isResourceType,
  "8.6-resource_type-group": isResourceType,
  "8.7.1-schema-user": isSchema,
  "8.7.1-schema-group": isSchema,
  "8.7.1-schema-enterprise_user": isSchema,
  "8.7.2-schema-resource_type": describes("/ResourceTypes"),
  "8.7.2-schema-schema": describes("/Schemas"),
  "8.7.2-schema-service_provider_configuration": describes("/ServiceProviderConfig"),
};
