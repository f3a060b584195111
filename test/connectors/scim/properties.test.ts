import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, readResource } from "../../../connectors/scim/edit.js";
import { matches } from "../../../connectors/scim/filter.js";
import { splitGroupEdits } from "../../../connectors/scim/member-edits.js";
import { parseFilter, parseTarget } from "../../../connectors/scim/parse-filter.js";
import { withoutPasswords } from "../../../connectors/scim/passwords.js";
import { readPatch } from "../../../connectors/scim/patch.js";
import { project, readProjection } from "../../../connectors/scim/projection.js";
import { GROUP, USER } from "../../../connectors/scim/resource-types.js";
import { search } from "../../model/feeds.js";
import { CORE, ENT, NOOR, OWN, refusalOf } from "./examples.js";

const SECRET = "tr0ub4dor";

const name = fc.constantFrom(
  ..."active title name name.givenName emails emails.value addresses manager manager.value members".split(
    " ",
  ),
  ..."value type primary meta.created __proto__ constructor toString urn:kiln:site".split(" "),
  ...[CORE, ENT, OWN, `${OWN}:skills`, `${OWN}:a.b`, `${OWN}:__proto__`],
  ...['emails[type eq "work"]', "emails[primary eq false].value", 'members[value eq "a"]'],
);
const word = fc.constantFrom(
  ...'eq ne co gt pr and or not ( ) [ ] .value " \\ null true "x" 2026-03-01'.split(" "),
);
const text = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.array(fc.oneof(name, word), { maxLength: 8 }).map((words) => words.join(" ")),
  fc.tuple(name, word, word).map((words) => words.join(" ")),
);

// Passing through JSON makes `__proto__` a key like any other, as it is in a parsed request.
const json = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, "", "True", "a", 0, false, "\0"),
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(name, tie("value"), { maxKeys: 3 }),
    ),
  }))
  .value.map((value) => JSON.parse(JSON.stringify(value)));

const type = fc.constantFrom(USER, GROUP);
const op = fc.constantFrom("add", "Replace", "remove");
const operation = fc.record(
  { op, path: fc.oneof({ arbitrary: name, weight: 8 }, { arbitrary: text, weight: 1 }), value: json },
  { requiredKeys: ["op"] },
);
const operations = fc.array(operation, { minLength: 1, maxLength: 3 });

/** An attempt to change what is frozen throws a TypeError. */
function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

test("any text as a filter, a path or a list of attributes gives a result or a ScimError", () => {
  fc.assert(
    fc.property(type, text, (kind, given) => {
      refusalOf(() => matches(parseFilter(kind, given), NOOR));
      refusalOf(() => parseTarget(kind, given));
      refusalOf(() => parseTarget(kind, `emails[${given}].value`));
      refusalOf(() => project(readProjection(kind, { attributes: given }), frozen(NOOR)));
      refusalOf(() => project(readProjection(kind, { excludedAttributes: given }), frozen(NOOR)));
    }),
    search(2000),
  );
});

test("any JSON as a body gives a result or a ScimError", () => {
  fc.assert(
    fc.property(type, fc.dictionary(name, json, { maxKeys: 3 }), json, (kind, body, other) => {
      refusalOf(() => readResource(kind, frozen(body)));
      refusalOf(() => readPatch(kind, { Operations: other }));
      refusalOf(() =>
        readPatch(kind, { ...body, schemas: "urn:scim:schemas:core:1.0", meta: { attributes: other } }),
      );
      // A pull keeps going past values that do not fit.
      refusalOf(() => readResource(kind, body, () => null));
    }),
    search(1000),
  );
});

test("any edits give a result or a ScimError, and change no input and no prototype", () => {
  const inherited = Object.getOwnPropertyNames(Object.prototype);
  fc.assert(
    fc.property(type, operations, (kind, Operations) => {
      const body = frozen({ Operations });
      refusalOf(() => applyEdits(frozen(NOOR), readPatch(kind, body)));
      refusalOf(() => splitGroupEdits(readPatch(kind, body)));
    }),
    search(3000),
  );

  expect(Object.getOwnPropertyNames(Object.prototype)).toEqual(inherited);
});

test("an edit does not reach into the value of an earlier one", () => {
  const Operations = frozen([
    { op: "add", path: `${OWN}:site`, value: { desk: 3 } },
    { op: "add", path: `${OWN}:site.floor`, value: 1 },
  ]);

  expect(applyEdits({}, readPatch(USER, { Operations }))).toEqual({ [OWN]: { site: { desk: 3, floor: 1 } } });
});

test("no password survives, wherever it is put", () => {
  const key = fc.mixedCase(
    fc.constantFrom("password", "newPassword", "pwd", `${CORE}:password`, `${OWN}:passwd`),
  );
  const holders = fc.array(fc.option(name), { maxLength: 4 });
  fc.assert(
    fc.property(op, key, holders, (verb, secretKey, names) => {
      const wrap = (inner: unknown, holder: string | null) => (holder ? { [holder]: inner } : [inner]);
      const value = names.reduce<unknown>(wrap, { [secretKey]: SECRET });
      const Operations = [
        { op: verb, path: secretKey, value: SECRET },
        { op: verb, path: OWN, value },
      ];

      expect(JSON.stringify(withoutPasswords({ Operations, value }))).not.toContain(SECRET);
      expect(JSON.stringify(applyEdits(NOOR, readPatch(USER, { Operations })))).not.toContain(SECRET);
      refusalOf(() => expect(JSON.stringify(readResource(USER, { ...Object(value) }))).not.toContain(SECRET));
    }),
    search(1000),
  );
});
