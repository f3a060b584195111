import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../../connectors/scim/edit.js";
import { asList, memberOf } from "../../../connectors/scim/json.js";
import { splitGroupEdits } from "../../../connectors/scim/member-edits.js";
import { readPatch } from "../../../connectors/scim/patch.js";
import { GROUP } from "../../../connectors/scim/resource-types.js";
import { refusalOf } from "./examples.js";

const NONE = { cleared: false, added: [], removed: [] };

function split(Operations: unknown[]) {
  return splitGroupEdits(readPatch(GROUP, { Operations }));
}

test.each([
  [
    {
      op: "Add",
      path: "members",
      value: [
        { $ref: null, value: "a" },
        { Value: "a", display: "A" },
      ],
    },
    { added: ["a"] },
  ],
  [{ op: "add", path: "Members", value: "a" }, { added: ["a"] }],
  [{ op: "add", path: 'members[value eq "A:1"]' }, { added: ["A:1"] }],
  [{ op: "Remove", path: "members", value: [{ $ref: null, value: "a" }] }, { removed: ["a"] }],
  [{ op: "remove", path: 'members[value eq "a" or value eq "b"]' }, { removed: ["a", "b"] }],
  [{ op: "remove", path: "members", value: [] }, {}],
  [{ op: "remove", path: "members" }, { cleared: true }],
  [{ op: "replace", path: "members", value: [] }, { cleared: true }],
  [
    { op: "replace", value: { members: [{ value: "a" }] } },
    { cleared: true, added: ["a"] },
  ],
  [
    { op: "replace", path: 'members[value eq "a"]', value: { value: "b" } },
    { added: ["b"], removed: ["a"] },
  ],
  [{ op: "replace", path: 'members[value eq "a"].display', value: "A" }, {}],
])("%j changes the members by %j", (operation, change) => {
  expect(split([operation])).toEqual({ own: [], members: { ...NONE, ...change } });
});

test("a rename that repeats the id is the group's own edit", () => {
  const { own, members } = split([{ op: "replace", value: { id: "g1", displayName: "Kilns" } }]);

  expect(applyEdits({}, own)).toEqual({ displayName: "Kilns" });
  expect(members).toEqual(NONE);
});

test("a SCIM 1.1 body adds and deletes members", () => {
  const body = {
    schemas: ["urn:scim:schemas:core:1.0"],
    members: [{ value: "a", operation: "delete" }, { value: "b" }],
  };

  expect(splitGroupEdits(readPatch(GROUP, body)).members).toEqual({ ...NONE, added: ["b"], removed: ["a"] });
});

test.each([
  ["invalidValue", { op: "remove", path: "members", value: "" }],
  ["invalidValue", { op: "remove", path: "members", value: false }],
  ["invalidValue", { op: "add", path: "members", value: [{ display: "A" }] }],
  ["invalidFilter", { op: "remove", path: 'members[value ne "a"]' }],
  ["invalidFilter", { op: "remove", path: 'members[display eq "A"]' }],
  ["mutability", { op: "replace", path: 'members[value eq "a"].type', value: "Group" }],
])("%s refuses %j", (kind, operation) => {
  expect(refusalOf(() => split([operation]))).toBe(kind);
});

test("50,000 members are added in one operation and removed in one each", { timeout: 20_000 }, () => {
  const ids = Array.from({ length: 50_000 }, (_, at) => `p${at}`);
  const addition = { op: "add", path: "members", value: ids.map((value) => ({ value })) };
  const removals = ids.slice(1).map((id) => ({ op: "remove", path: `members[value eq "${id}"]` }));

  expect(split([addition, ...removals]).members).toEqual({ ...NONE, added: ["p0"], removed: ids.slice(1) });
});

test("the change gives the members that editing the whole group would", () => {
  const someIds = fc.subarray(["a", "b", "c", "d"]);
  const op = fc.constantFrom("add", "replace", "remove");
  const operation = fc.oneof(
    fc.record({ op, path: fc.constant("members"), value: someIds }),
    fc.constantFrom(
      { op: "remove", path: "members" },
      { op: "remove", path: 'members[value eq "a"]' },
      { op: "add", path: 'members[value eq "b"]' },
    ),
  );
  fc.assert(
    fc.property(someIds, fc.array(operation, { minLength: 1 }), (present, Operations) => {
      const group = applyEdits(
        { members: present.map((value) => ({ value })) },
        readPatch(GROUP, { Operations }),
      );
      const { cleared, added, removed } = split(Operations).members;
      const kept = cleared ? [] : present.filter((id) => !removed.includes(id));

      expect(new Set([...kept, ...added])).toEqual(
        new Set(asList(group.members).map((one) => memberOf(one, "value"))),
      );
    }),
    { seed: 11, numRuns: 300 },
  );
});
