import fc from "fast-check";
import { expect, test } from "vitest";
import { hasChanges } from "../../src/verify/changes.js";
import { type Directory, hasAccess, homesOf, PLACEHOLDER } from "../../src/verify/directory.js";
import { anyEdit, applyEdits, SEARCH_TIME, search, shuffle, soundRoster } from "../model/feeds.js";
import { Model } from "../model/model.js";
import { chain, treeOf } from "../model/world.js";
import { parseRows, writeRows } from "../support/notation.js";
import { recordOf, Sandbox } from "./fixtures.js";

const anyRosters = fc
  .array(fc.array(anyEdit, { maxLength: 5 }), { minLength: 1, maxLength: 8, size: "max" })
  .map((nights) => nights.map((_, night) => applyEdits(soundRoster(), nights.slice(0, night + 1).flat())))
  .map((rosters) => rosters.map((rows) => writeRows(rows)));
const anyExtraRoots = fc.constantFrom("hold", "attach");

test("after any series of rosters the verdict is that of the reference model", SEARCH_TIME, () => {
  fc.assert(
    fc.property(anyRosters, anyExtraRoots, (rosters, extraRoots) => {
      const sandbox = new Sandbox({ extraRoots });
      const model = new Model();
      for (const roster of rosters) {
        model.sync({ rows: parseRows(roster), incremental: false, extraRoots }, true);
        const { tree, errors } = sandbox.sync(roster);
        expect({ tree, errors }).toEqual({ tree: treeOf(model.world.published), errors: model.world.errors });
      }
    }),
    search(1500),
  );
});

test(
  "under any policy each SA is one tree, row order changes nothing, and neither does a second sync",
  SEARCH_TIME,
  () => {
    const anyPolicy = fc.record({
      extraRoots: anyExtraRoots,
      unresolved: fc.constantFrom("hold", "placeholder"),
      root: fc.constantFrom(null, null, "A", "C"),
    });
    fc.assert(
      fc.property(anyRosters, anyPolicy, fc.nat(), (rosters, policy, seed) => {
        const [sandbox, twin] = [new Sandbox(policy), new Sandbox(policy)];
        for (const roster of rosters) {
          const { directory, verdict } = sandbox.sync(roster);
          expectSound(directory);

          twin.sync(shuffle(parseRows(roster), seed).map(recordOf));
          expect([twin.directory, twin.verdict.findings]).toEqual([directory, verdict.findings]);

          const again = sandbox.sync(roster).verdict;
          expect(hasChanges(again.changes)).toBe(false);
          expect([again.findings, again.tally]).toEqual([verdict.findings, verdict.tally]);
        }
      }),
      search(1000),
    );
  },
);

function expectSound(directory: Directory): void {
  const { accounts, managers, people } = directory;
  const homes = homesOf(directory);
  for (const [sa, { root, members }] of accounts) {
    for (const [key, { home, suspended, manager }] of members) {
      const top = chain(key, (member) => members.get(member)?.manager ?? undefined).at(-1) as string;
      expect([top, members.get(top)?.manager]).toEqual([root, null]);
      expect(suspended).toBe(!home || !hasAccess(people.get(key)));
      if (home && key !== PLACEHOLDER) expect(homes.get(key)).toBe(sa);
      if (home && homes.get(managers.get(key) ?? "") === sa) expect(manager).toBe(managers.get(key));
    }
  }
  for (const key of managers.keys()) {
    expect(managers.has(chain(key, (person) => managers.get(person)).at(-1) as string)).toBe(false);
  }
}
