import fc from "fast-check";
import { expect, test } from "vitest";
import type { WorkerRecord } from "../../../mappings/record.js";
import type { ClaimHistory, Statement } from "../../../src/engine/claims/statements.js";
import { ClaimSet } from "../../../src/engine/history/claim-set.js";
import { Identities, type IdentityLink } from "../../../src/engine/identity/identities.js";
import { findMatches } from "../../../src/engine/identity/matching.js";
import { type Directory, emptyDirectory, hasAccess } from "../../../src/engine/verify/directory.js";
import type { SourceTraits } from "../../../src/engine/verify/precedence.js";
import { verify } from "../../../src/engine/verify/verify.js";
import { Calendar } from "../../../src/platform/time/calendar.js";
import { DAWN } from "../../../src/platform/time/instant.js";
import { search } from "../../model/feeds.js";
import { BRANCH } from "../../support/notation.js";
import { DEFAULT_POLICY, expectSound } from "./fixtures.js";

// The log-in source is the oldest, and precedence names it first.
const SOURCES = new Map<string, SourceTraits>([
  ["sso", { role: "login", idSpace: null }],
  ["hr", { role: "hris", idSpace: null }],
  ["idp", { role: "idp", idSpace: null }],
]);
const LISTED = 6;
const emailOf = (person: number): string => `${person}@example.com`;

/** Joins aliases and verifies after each change, with no database. */
class Tenant {
  directory: Directory = emptyDirectory(BRANCH);
  identities = new Identities([], SOURCES);
  readonly #claims = new Map<string, ClaimHistory>();
  #now = Date.parse("2026-03-01");

  /** Null is an absence. */
  state(source: string, records: [workerId: string, WorkerRecord | null][]): void {
    this.#now += 1000;
    for (const [workerId, record] of records) {
      const key = `${source}:${workerId}`;
      const content = record ? { rows: [{ id: workerId, ...record }] } : { absent: true as const };
      const statement: Statement = { from: this.#now, run: 1, ...content };
      const statements = [...(this.#claims.get(key)?.statements ?? []), statement];
      if (statements[0].rows) this.#claims.set(key, { key, source, workerId, statements });
    }
    const [claims, calendar] = [[...this.#claims.values()], new Calendar("UTC")];
    const links: IdentityLink[] = findMatches(claims, this.identities, { now: this.#now, calendar });
    this.identities = new Identities([...this.identities.links, ...links], SOURCES);
    const policyOf = (name: string) => ({
      ...DEFAULT_POLICY,
      ...(name === "sso" && { referenceField: "email" as const }),
    });
    const claimSet = new ClaimSet({
      claims,
      calendar,
      overrides: [],
      identities: this.identities,
      policies: new Map([...SOURCES.keys()].map((name) => [name, [{ from: DAWN, value: policyOf(name) }]])),
      rules: [{ from: DAWN, value: { precedence: { default: ["sso"] } } }],
    });
    this.directory = verify(
      { ...claimSet.evidenceAt(this.#now), published: this.directory, heldLinks: new Map() },
      [],
    ).directory;
  }
}

const status = fc.constantFrom("active", "active", "active", "terminated", "suspended", "absent", "future");
const row = fc.record({ status, above: fc.nat(), title: fc.constantFrom("Buyer", undefined) });
const sync = fc.record({
  rows: fc.array(row, { minLength: LISTED, maxLength: LISTED }),
  shift: fc.constantFrom(0, 0, 1),
});
const deactivation = fc.record({ deactivated: fc.nat(LISTED - 1) });
const login = fc.record({
  id: fc.nat(9),
  person: fc.nat(LISTED + 2),
  manager: fc.option(fc.nat(LISTED + 3), { nil: undefined }),
});

type Sync = typeof sync extends fc.Arbitrary<infer Value> ? Value : never;

/** One tree, whose head and first report are active. `shift` gives it another head. */
function rosterOf({ rows, shift }: Sync): [string, WorkerRecord | null][] {
  const personAt = (place: number): number => (place + shift) % LISTED;
  const working = [0];
  return rows.map(({ above, title, ...given }, place) => {
    const status = place < 2 ? "active" : given.status;
    const manager = place === 0 ? undefined : String(personAt(working[above % working.length]));
    if (status === "active") working.push(place);
    const person = personAt(place);
    const employment = status === "future" ? { hireDate: "2090-01-01" } : { status };
    const record = { name: `Person ${person}`, email: emailOf(person), manager, title, ...employment };
    return [String(person), status === "absent" ? null : (record as WorkerRecord)];
  });
}

test("no sequence of log-ins changes what stronger sources say", () => {
  const steps = fc.array(fc.oneof(login, login, login, sync, deactivation), { maxLength: 16, size: "max" });
  const everyone: Sync = { rows: Array(LISTED).fill({ status: "active", above: 0 }), shift: 0 };
  let [created, enriched] = [0, 0];

  const property = fc.property(steps, (series) => {
    const [plain, visited] = [new Tenant(), new Tenant()];
    const subjects = new Map<string, Set<number>>();
    for (const step of [everyone, ...series]) {
      if ("person" in step) {
        const manager = step.manager === undefined ? undefined : emailOf(step.manager);
        const record = {
          email: emailOf(step.person),
          name: `Person ${step.person} Jr`,
          title: "Queen",
          manager,
        };
        // The ids of listed people move between addresses, which must not make one person of two.
        const isUnlisted = step.person >= LISTED;
        visited.state("sso", [[isUnlisted ? `new ${step.person}` : `u${step.id}`, record]]);
        plain.state("sso", []);
        subjects.set(record.email, (subjects.get(record.email) ?? new Set<number>()).add(step.id));
        continue;
      }
      for (const tenant of [plain, visited]) {
        if ("rows" in step) tenant.state("hr", rosterOf(step));
        else
          tenant.state("idp", [
            [`i${step.deactivated}`, { email: emailOf(step.deactivated), status: "suspended" }],
          ]);
      }
    }

    const [expected, actual] = [plain.directory, visited.directory];
    const [tree, actualTree] = [expected, actual].map(({ accounts }) => accounts.get(BRANCH));
    expectSound(actual);
    expect(actualTree?.root).toBe(tree?.root);
    for (const [key, values] of expected.people) {
      const said = Object.entries(values).filter(([field, value]) => field !== "id" && value !== undefined);
      expect(actual.people.get(key)).toMatchObject(Object.fromEntries(said));
      enriched += Number(actual.people.get(key)?.title === "Queen");
    }
    for (const [key, membership] of tree?.members ?? [])
      expect(actualTree?.members.get(key)).toEqual(membership);
    const newcomers = [...actual.people].filter(
      ([key, values]) => hasAccess(values) && !expected.people.has(key),
    );
    // A second subject with a leaver's address is a new person.
    const isSecond = (key: string): boolean =>
      [...subjects.values()].some((ids) => [...ids].slice(1).some((id) => key === `sso:u${id}`));
    expect(newcomers.filter(([key]) => !key.startsWith("sso:new") && !isSecond(key))).toEqual([]);
    created += newcomers.length;
  });

  fc.assert(property, search(80));
  expect(Math.min(created, enriched)).toBeGreaterThan(10);
});
