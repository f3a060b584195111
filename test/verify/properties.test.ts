import fc from "fast-check";
import { expect, test } from "vitest";
import { hasChanges } from "../../src/verify/changes.js";
import { anyEdit, applyEdits, SEARCH_TIME, search, shuffle, soundRoster } from "../model/feeds.js";
import { Model } from "../model/model.js";
import { treeOf } from "../model/world.js";
import { parseRows, writeRows } from "../support/notation.js";
import { expectSound, recordOf, Sandbox } from "./fixtures.js";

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
    search(1000),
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
      search(600),
    );
  },
);
