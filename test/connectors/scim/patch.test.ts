import { expect, test } from "vitest";
import { applyEdits, MAX_EDITS } from "../../../connectors/scim/edit.js";
import { readPatch } from "../../../connectors/scim/patch.js";
import { USER } from "../../../connectors/scim/resource-types.js";
import { CORE, ENT, HOME, NOOR, nested, OWN, patched, refusalOf, WORK } from "./examples.js";

test.each([
  { op: "Replace", path: "active", value: "False" },
  { OP: "REPLACE", Path: "Active", Value: false },
  { op: "add", path: `${CORE}:active`, value: [false] },
  { op: "replace", value: { active: false } },
  { op: "replace", path: null, value: { id: "p1", groups: [], shoeSize: 39, ACTIVE: "false" } },
  { op: "replace", path: CORE, value: { active: false } },
  { op: "replace", value: { [CORE]: { active: false } } },
])("%j deactivates her and changes nothing else", (operation) => {
  expect(applyEdits(NOOR, readPatch(USER, { operations: [operation] }))).toEqual({ ...NOOR, active: false });
});

test("keys may be paths, and parts that are not given stay", () => {
  const value = {
    "name.familyName": "Smit",
    [`${ENT}:division`]: "North",
    'emails[type eq "home"].Value': "s@h.test",
  };

  expect(
    patched({ op: "replace", value }, { op: "replace", value: { name: { middleName: "J" } } }),
  ).toMatchObject({
    name: { givenName: "Noor", middleName: "J", familyName: "Smit" },
    emails: [WORK, { ...HOME, value: "s@h.test" }],
    [ENT]: { department: "Glazing", division: "North" },
  });
});

test.each(["Add", "Replace"])("%s makes the entry that a filter describes", (op) => {
  const user = patched(
    { op, path: 'emails[type eq "Other"].value', value: "n@o.test" },
    { op, path: 'roles[primary eq "True"].value', value: "thrower" },
    { op, path: 'roles[primary eq "True"].value', value: "firer" },
  );

  expect(user.emails).toEqual([WORK, HOME, { type: "Other", value: "n@o.test" }]);
  expect(user.roles).toEqual([{ primary: true, value: "firer" }]);
});

const OTHER = { value: "n@o.test", primary: true };

test.each([
  [{ op: "add", path: "emails", value: [HOME, HOME] }, [WORK, HOME]],
  [{ op: "add", path: "emails", value: OTHER }, [{ ...WORK, primary: false }, HOME, OTHER]],
  [{ op: "replace", path: "emails", value: [OTHER] }, [OTHER]],
  [{ op: "remove", path: "emails", value: [{ value: "NB@home.test" }] }, [WORK]],
  [{ op: "remove", path: "emails", value: "" }, [WORK, HOME]],
  [{ op: "remove", path: "emails", value: [] }, [WORK, HOME]],
  [{ op: "remove", path: 'emails[type eq "work"]' }, [HOME]],
  [{ op: "remove", path: 'emails[type eq "work"].value' }, [HOME]],
  [{ op: "remove", path: 'emails[type eq "home"].type' }, [WORK, { value: HOME.value }]],
  [{ op: "remove", path: 'emails[type eq "fax"]' }, [WORK, HOME]],
  [{ op: "remove", path: "emails" }, undefined],
  [{ op: "replace", path: "emails", value: null }, undefined],
])("%j edits the list", (operation, emails) => {
  expect(patched(operation).emails).toEqual(emails);
});

test.each([
  [`${ENT}:manager`, "p7"],
  [`${ENT}.manager`, { value: "p7" }],
  [`${ENT}:manager.value`, "p7"],
  ["manager", [{ $ref: null, value: "p7" }]],
  ["manager", { value: "", managerId: "p7" }],
  [ENT, { manager: { managerId: "p7" } }],
])("%s set to %j replaces the manager, name and all", (path, value) => {
  expect(patched({ op: "Add", path, value })[ENT]).toEqual({
    department: "Glazing",
    manager: { value: "p7" },
  });
});

test.each([
  { op: "remove", path: "manager" },
  { op: "remove", path: "manager.value" },
  { op: "replace", path: "manager", value: null },
  { op: "replace", path: "manager", value: "" },
  { op: "replace", path: "manager", value: { value: "" } },
  { op: "replace", path: "manager.value", value: "" },
])("%j leaves no manager", (operation) => {
  expect(patched(operation)[ENT]).toEqual({ department: "Glazing" });
});

test("another spelling of a provider's own attribute makes no twin", () => {
  const user = patched(
    { op: "replace", path: `${OWN.toLowerCase()}:HireDate`, value: "2022-01-10" },
    { op: "replace", value: { [OWN.toUpperCase()]: { SKILLS: ["slip"], "pay grade": 4 } } },
  );

  expect(user).toEqual({ ...NOOR, [OWN]: { hireDate: "2022-01-10", skills: ["slip"], "pay grade": 4 } });
});

test("an extension whose URN ends like an attribute can be added, edited and removed", () => {
  const add = { op: "add", path: "urn:kiln:site", value: { desk: 3 } };

  expect(patched(add, { op: "add", path: "urn:kiln:site:floor", value: 1 })["urn:kiln:site"]).toEqual({
    desk: 3,
    floor: 1,
  });
  expect(patched(add, { op: "remove", path: "urn:kiln:site" })).toEqual(NOOR);
});

test("a SCIM 1.1 body clears, merges and deletes", () => {
  const body = {
    schemas: ["urn:scim:schemas:core:1.0"],
    meta: { attributes: ["name.givenName"] },
    title: "Potter",
    emails: [{ value: HOME.value, operation: "delete" }],
  };

  expect(applyEdits(NOOR, readPatch(USER, body))).toEqual({
    ...NOOR,
    name: { familyName: "Bakker" },
    title: "Potter",
    emails: [WORK],
  });
});

test.each([
  ["invalidSyntax", null],
  ["invalidSyntax", { op: "move", path: "title", value: "x" }],
  ["invalidPath", { op: "add", path: 7, value: "x" }],
  ["invalidPath", { op: "add", path: "shoeSize", value: 39 }],
  ["invalidPath", { op: "add", path: 'emails[type eq "work"', value: "x" }],
  ["invalidPath", { op: "add", path: "__proto__.polluted", value: "x" }],
  ["invalidPath", { op: "add", path: `${OWN}:constructor.prototype.polluted`, value: "x" }],
  ["mutability", { op: "replace", path: "id", value: "p2" }],
  ["mutability", { op: "remove", path: "meta.created" }],
  ["mutability", { op: "add", path: "groups", value: ["g1"] }],
  ["noTarget", { op: "remove" }],
  ["noTarget", { op: "replace", path: 'emails[value co "zz"].type', value: "x" }],
  ["noTarget", { op: "add", path: 'emails[type eq "a" and type eq "b"].value', value: "x" }],
  ["invalidValue", { op: "replace", path: "title" }],
  ["invalidValue", { op: "replace", value: "x" }],
  ["invalidValue", { op: "replace", path: "active", value: "no" }],
  ["invalidValue", { op: "replace", path: "title", value: ["a", "b"] }],
  ["invalidValue", { op: "replace", path: "title", value: "a\0b" }],
  ["invalidValue", { op: "replace", path: OWN, value: { note: ["\ud800"] } }],
  ["invalidValue", { op: "replace", path: 'emails[type eq "work"]', value: [HOME, OTHER] }],
])("%s refuses %j", (kind, operation) => {
  expect(refusalOf(() => patched(operation))).toBe(kind);
});

test.each([null, [], {}, { Operations: [] }])("the body %j is refused", (body) => {
  expect(refusalOf(() => readPatch(USER, body))).toBe("invalidSyntax");
});

test.each(["title", "emails", OWN])("a value for %s cannot exhaust the stack", (path) => {
  const value = nested(100_000, (inner) => [inner]);

  expect(refusalOf(() => patched({ op: "add", path, value }))).toBe("invalidValue");
});

test("a request may make as many changes as the limit, and no more", () => {
  const operations = Array(MAX_EDITS).fill({ op: "remove", path: "title" });

  expect(patched(...operations)).toEqual(NOOR);
  expect(refusalOf(() => patched(...operations, operations[0]))).toBe(413);
});
