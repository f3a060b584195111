import { Settings } from "luxon";
import { expect, onTestFinished, test } from "vitest";
import { matches } from "../../../connectors/scim/filter.js";
import { MAX_FILTER_DEPTH, MAX_FILTER_LENGTH, parseFilter } from "../../../connectors/scim/parse-filter.js";
import { GROUP, USER } from "../../../connectors/scim/resource-types.js";
import { CORE, ENT, NOOR, OWN, refusalOf } from "./examples.js";

function finds(filter: string, user = NOOR): boolean {
  return matches(parseFilter(USER, filter), user);
}

test.each([
  'userName eq "noor.bakker"',
  'USERNAME EQ "Noor.Bakker" AND Active Eq "True"',
  "externalId eq K-204",
  'userName sw "noor" and userName ew "KER" and userName co "r.b"',
  'userName gt "m" and userName lt "o" and userName ge "noor.bakker" and userName le "noor.bakker"',
  'title ne "Potter"',
  "name pr and emails pr and not (title pr)",
  "title eq null and userName ne null",
  "phoneNumbers eq null and phoneNumbers.value eq null and emails ne null",
  "active eq true or title pr and nickName pr",
  'emails[type eq "work"].value eq "NOOR@kiln.test"',
  'emails[type eq "home" and value ew "home.test"]',
  'emails eq "nb@home.test" and emails.type eq "work"',
  `${CORE}:name.givenName eq "Noor"`,
  `${ENT}:department eq "glazing" and ${ENT}:manager.value eq "p9"`,
  'id eq "p1" and manager eq "p9"',
  `${OWN.toUpperCase()}:HIREDATE sw "2021"`,
  `${OWN}:skills eq "raku"`,
  'meta.lastModified eq "2026-03-01T10:30:00+01:00"',
  'meta.lastModified gt "2026-03-01T09:29:59Z" and meta.lastModified lt "2026-03-01T09:30:01Z"',
])("%s finds her", (filter) => {
  expect(finds(filter)).toBe(true);
});

test.each([
  'id eq "P1"',
  'externalId eq "k-204"',
  'title eq "null"',
  "emails eq null",
  "(active eq true or title pr) and nickName pr",
  'emails[type eq "work"].value eq "nb@home.test"',
  'emails[type eq "work" and value eq "nb@home.test"]',
])("%s does not find her", (filter) => {
  expect(finds(filter)).toBe(false);
});

test.each(['say "hi"', "KILN\\noor", "ends\\", "a) or (b]"])("the value %s is read as JSON", (userName) => {
  expect(finds(`userName eq ${JSON.stringify(userName)}`, { userName })).toBe(true);
});

test("an escaped letter equals the same letter in two code points", () => {
  expect(finds('userName eq "Zo\\u00eb"', { userName: "zoe\u0308" })).toBe(true);
});

test.each(['members eq "p1"', 'members[value eq "p1"]', 'DisplayName eq "kilns"'])(
  "%s finds a group",
  (text) => {
    expect(matches(parseFilter(GROUP, text), { displayName: "Kilns", members: [{ value: "p1" }] })).toBe(
      true,
    );
  },
);

test("a time with no offset is in UTC wherever the server is", () => {
  Settings.defaultZone = "Asia/Tokyo";
  onTestFinished(() => {
    Settings.defaultZone = "system";
  });
  expect(finds('meta.lastModified eq "2026-03-01T09:30:00"')).toBe(true);
});

test.each([
  "",
  "userName eq",
  "userName pr and",
  "userName pr title pr",
  'userName is "x"',
  'userName eq "open',
  'userName eq "a\\q"',
  'userName eq "\\u0000"',
  "userName eq a\0b",
  'userName eq "\\ud800"',
  "(userName pr",
  "not userName pr",
  "shoeSize pr",
  'password eq "x"',
  `${OWN}:password pr`,
  "__proto__ pr",
  `${OWN}:constructor pr`,
  'name eq "x"',
  "title[value pr]",
  "emails[emails[value pr]]",
  "active gt true",
  'active eq "maybe"',
  'meta.created gt "2026-02-30T00:00:00Z"',
  'meta.created gt "2026-March 1"',
  'meta.created sw "2026-03-01"',
])("%j is refused", (filter) => {
  expect(refusalOf(() => finds(filter))).toBe("invalidFilter");
});

test("a filter may be as deep and as long as the limits, and no more", () => {
  const deep = (depth: number) => `${"(".repeat(depth)}id pr${")".repeat(depth)}`;

  expect(finds(deep(MAX_FILTER_DEPTH))).toBe(true);
  expect(() => finds(deep(MAX_FILTER_DEPTH + 1))).toThrow("deeper than the limit");
  expect(finds("id pr".padEnd(MAX_FILTER_LENGTH))).toBe(true);
  expect(() => finds("id pr".padEnd(MAX_FILTER_LENGTH + 1))).toThrow("over the limit");
});
