import { expect, test } from "vitest";
import { readResource } from "../../../connectors/scim/edit.js";
import { GROUP, USER } from "../../../connectors/scim/resource-types.js";
import { ENT, OWN, WORK } from "./examples.js";

test("a loosely written user is read into the form of the RFC", () => {
  const body = {
    schemas: ["urn:scim:schemas:core:1.0"],
    id: null,
    meta: { version: "3" },
    groups: [],
    UserName: "noor",
    active: "True",
    title: "False",
    addresses: null,
    emails: WORK,
    department: "Glazing",
    "urn:scim:schemas:extension:enterprise:1.0": { employeeNumber: 204, manager: { managerId: "p9" } },
  };

  expect(readResource(USER, body)).toEqual({
    userName: "noor",
    active: true,
    title: "False",
    emails: [WORK],
    [ENT]: { department: "Glazing", employeeNumber: "204", manager: { value: "p9" } },
  });
});

test("a manager with a name and no id is accepted, and no id is guessed", () => {
  const body = { [ENT]: { manager: { displayName: "Sef Adeyemi" } } };

  expect(readResource(USER, body)).toEqual(body);
});

test("a member who is listed twice is there once", () => {
  expect(readResource(GROUP, { members: ["p1", { value: "p1" }] })).toEqual({ members: [{ value: "p1" }] });
});

test("a caller may put something else in place of a value that does not fit", () => {
  expect(readResource(USER, { userName: "noor", active: "perhaps" }, () => null)).toEqual({
    userName: "noor",
  });
});

test.each(["__proto__", "constructor", "toString"])("the key %s is dropped wherever it stands", (key) => {
  const odd = { [key]: { polluted: true } };
  const body = { ...odd, name: odd, emails: [odd], [ENT]: odd, [OWN]: { ...odd, list: [odd], desk: 3 } };

  expect(JSON.stringify(readResource(USER, body))).toBe(JSON.stringify({ [OWN]: { desk: 3 } }));
  expect("polluted" in {}).toBe(false);
});
