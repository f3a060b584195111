import { expect, test } from "vitest";
import { MAX_FILTER_LENGTH } from "../../../connectors/scim/parse-filter.js";
import {
  type ProjectionRequest,
  project,
  readProjection,
  returnsAttribute,
} from "../../../connectors/scim/projection.js";
import { GROUP, USER } from "../../../connectors/scim/resource-types.js";
import { CORE, ENT, HOME, NOOR, OWN, refusalOf, WORK } from "./examples.js";

const ALWAYS = { schemas: [CORE], id: "p1" };
const WHOLE = { ...ALWAYS, ...NOOR, "urn:kiln:site": { desk: 3 } };

function shown(request: ProjectionRequest) {
  return project(readProjection(USER, request), WHOLE);
}

test.each([
  ["shoeSize,password,__proto__", {}],
  [`USERNAME, ${CORE}:name.givenName`, { userName: "Noor.Bakker", name: { givenName: "Noor" } }],
  [["name.givenName", "name"], { name: NOOR.name }],
  ["emails.type", { emails: [{ type: "work" }, { type: "home" }] }],
  ['emails[type eq "work"]', { emails: [WORK] }],
  ['emails[type eq "home"].value,emails[primary eq true]', { emails: [WORK, { value: HOME.value }] }],
  ['emails[type eq "a,b"],active', { active: true }],
  [ENT, { [ENT]: NOOR[ENT] }],
  [`${ENT}:manager.value`, { [ENT]: { manager: { value: "p9" } } }],
  [`${OWN}:HIREDATE,urn:kiln:site`, { [OWN]: { hireDate: "2021-05-03" }, "urn:kiln:site": { desk: 3 } }],
  ["", WHOLE],
])("attributes=%s", (attributes, expected) => {
  expect(shown({ attributes })).toEqual({ ...ALWAYS, ...expected });
});

test.each([
  ["id,schemas", {}],
  [`emails,${ENT}`, { emails: undefined, [ENT]: undefined }],
  ["name.givenName", { name: { familyName: "Bakker" } }],
  ['emails[type eq "work"]', { emails: [HOME] }],
])("excludedAttributes=%s", (excludedAttributes, changes) => {
  expect(shown({ excludedAttributes })).toEqual({ ...WHOLE, ...changes });
});

test("what is both asked for and excluded is left out", () => {
  expect(shown({ attributes: "name", excludedAttributes: "name.familyName" })).toEqual({
    ...ALWAYS,
    name: { givenName: "Noor" },
  });
});

test.each([
  [{}, true],
  [{ attributes: "members.value" }, true],
  [{ excludedAttributes: "members.display" }, true],
  [{ attributes: "displayName" }, false],
  [{ excludedAttributes: "Members" }, false],
])("under %j members are needed: %s", (request, isNeeded) => {
  expect(returnsAttribute(readProjection(GROUP, request), "members")).toBe(isNeeded);
});

test("a list that cannot be read is refused", () => {
  expect(refusalOf(() => shown({ attributes: "emails[type" }))).toBe("invalidPath");
  expect(refusalOf(() => shown({ attributes: [{}] }))).toBe("invalidValue");
  expect(refusalOf(() => shown({ attributes: "a".repeat(MAX_FILTER_LENGTH + 1) }))).toBe("invalidValue");
});
