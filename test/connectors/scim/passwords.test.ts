import { expect, test } from "vitest";
import { readResource } from "../../../connectors/scim/edit.js";
import { lineOf } from "../../../connectors/scim/journal.js";
import { withoutPasswords } from "../../../connectors/scim/passwords.js";
import { USER } from "../../../connectors/scim/resource-types.js";
import { CORE, ENT, NOOR, nested, OWN, patched } from "./examples.js";

const SECRET = "tr0ub4dor";

test.each([
  { password: SECRET },
  { PassWord: [SECRET] },
  { [`${CORE}:password`]: SECRET },
  { [CORE]: { password: SECRET } },
  { [ENT]: { password: SECRET } },
  { [`${OWN}:initialPassword`]: SECRET },
  { [OWN]: { accounts: [{ unicodePwd: SECRET }], pwdHash: SECRET } },
  { "urn:kiln:password": { value: SECRET } },
  { emails: [{ passwd: SECRET }] },
])("%j is in no resource and no journal", (body) => {
  expect(readResource(USER, body)).toEqual({});
  expect(patched({ op: "add", value: body })).toEqual(NOOR);
  expect(lineOf({ type: "User", id: "p1", resource: body })).not.toContain(SECRET);
});

test.each([
  "password",
  " PASSWORD ",
  `${CORE}:password`,
  `${OWN}:pwd `,
  `${OWN}:logins[a eq "]\\""].password[b eq ""]`,
])("an operation on %j is dropped", (path) => {
  const operation = { op: "replace", path, value: SECRET };

  expect(patched(operation)).toEqual(NOOR);
  expect(withoutPasswords([operation])).toEqual([{ op: "replace", path }]);
});

test.each([
  { path: "password", value: SECRET },
  { op: "add", path: "title", PATH: "password", Value: SECRET },
  { op: "add", path: ["password"], value: SECRET },
])("the malformed operation %j loses its value too", (operation) => {
  expect(JSON.stringify(withoutPasswords(operation))).not.toContain(SECRET);
});

test("a value that only speaks of passwords stays", () => {
  const operation = { op: "add", path: 'roles[type eq "Password desk"].value', value: "Password resets" };

  expect(withoutPasswords(operation)).toEqual(operation);
  expect(patched(operation).roles).toEqual([{ type: "Password desk", value: "Password resets" }]);
});

test("no depth hides a password or exhausts the stack", () => {
  const body = nested(100_000, (inner) => ({ inner }), { password: SECRET });

  expect(JSON.stringify(withoutPasswords(body))).not.toContain(SECRET);
});
