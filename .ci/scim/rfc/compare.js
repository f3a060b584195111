import assert from "node:assert/strict";

/** A resource without what the server decides or never returns. */
export function ownPart({ id, meta, groups, password, ...own }) {
  return own;
}

export function assertResource(actual, expected) {
  assert.deepEqual(ownPart(actual), ownPart(expected));
  assert.ok(actual.id && actual.id !== expected.id, "The id is not the server's own.");
  assert.deepEqual([actual.password, actual.groups], [undefined, undefined]);
  assert.deepEqual(Object.keys(actual.meta).sort(), Object.keys(expected.meta).sort());
  assert.equal(actual.meta.resourceType, expected.meta.resourceType);
}

/** The wording of `detail` is each server's own. */
export function assertError(actual, expected) {
  assert.deepEqual({ ...actual, detail: typeof actual.detail }, { ...expected, detail: "string" });
}

export function assertRefusal({ status, body }, expected) {
  assert.equal(String(status), expected.status);
  assertError(body, expected);
}

export function memberIdsOf(group) {
  return (group.members ?? []).map(({ value }) => value).sort();
}
