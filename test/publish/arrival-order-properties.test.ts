import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { SEARCH_TIME, search } from "../model/feeds.js";
import { fileDatabase } from "../support/database.js";
import { parseRows, type Row, writeRows } from "../support/notation.js";
import { TestTenant } from "../support/tenant.js";

const delivery = vi.hoisted(() => ({ isPushed: true }));

vi.mock("../../src/engine/claims/policy.js", async (importOriginal) => {
  const original = await importOriginal<typeof import("../../src/engine/claims/policy.js")>();
  const policyOf: typeof original.policyOf = (...args) => ({
    ...original.policyOf(...args),
    ...(delivery.isPushed && { pushed: true }),
  });
  return { ...original, policyOf };
});

const { database } = await fileDatabase();

type ExtraRoots = "hold" | "attach";

async function receiveInTurn(
  batches: string[],
  extraRoots: ExtraRoots,
  isPushed = true,
): Promise<TestTenant> {
  delivery.isPushed = isPushed;
  const tenant = await TestTenant.create(database);
  for (const batch of batches) await tenant.sync(batch, { incremental: true, mapping: { extraRoots } });
  return tenant;
}

/** Each is sound as one file. Some have several candidates for the root of an SA. */
const ROSTERS: [string, ExtraRoots][] = [
  ["A B>A C>B D>C", "hold"],
  ["A B>A C>A D>B E>B", "hold"],
  ["A B>A C>B D>C", "attach"],
  ["A B>A C>B D E>D", "attach"],
  ["A B>A C D", "attach"],
  ["A B>A@west C>B@west D>B@west E>A@west F>E@west", "hold"],
  ["A@west B>A@west C>A D>C E>B", "hold"],
];

/** Some people are created with no manager, who is patched in later. */
function batchesOf(roster: string): fc.Arbitrary<string[]> {
  const people = parseRows(roster);
  const turns = people.flatMap((row) => (row.manager ? [row, row] : [row]));
  const flags = fc.array(fc.boolean(), { minLength: turns.length, maxLength: turns.length });
  const order = fc.shuffledSubarray(turns, { minLength: turns.length });
  return fc.tuple(order, flags, flags).map(([rows, isBare, joinsLast]) => {
    const batches: Map<string, Row>[] = [];
    rows.forEach((row, at) => {
      const isFirstOfTwo = rows.lastIndexOf(row) > at;
      if (at === 0 || !joinsLast[at]) batches.push(new Map());
      batches.at(-1)?.set(row.id, isFirstOfTwo && isBare[at] ? { ...row, manager: undefined } : row);
    });
    return batches.map((batch) => writeRows([...batch.values()]));
  });
}

test.each(ROSTERS)(
  "pushes of %s (%s) in any order and batching give the tree of one file",
  async (roster, extraRoots) => {
    const tree = await (await receiveInTurn([roster], extraRoots, false)).tree();
    const property = fc.asyncProperty(batchesOf(roster), async (batches) => {
      const tenant = await receiveInTurn(batches, extraRoots);
      expect({ tree: await tenant.tree(), errors: await tenant.errors() }).toEqual({ tree, errors: [] });
      await tenant.expectSound();
    });
    await fc.assert(property, { ...search(4), endOnFailure: true });
  },
  SEARCH_TIME.timeout,
);

const SMALL_TEAM_FIRST = ["D E>D", "A B>A C>B"];

test("a pushed root gives way to a larger team", async () => {
  const tenant = await receiveInTurn(SMALL_TEAM_FIRST, "attach");
  expect(await tenant.tree()).toBe("A B>A C>B D>A E>D");
});

test("a pushed root does not give way to a team of the same size", async () => {
  const tenant = await receiveInTurn(["D E>D", "A B>A"], "attach");
  expect(await tenant.tree()).toBe("A>D B>A D E>D");
});

test("a root from a file keeps the post against a larger team", async () => {
  const tenant = await receiveInTurn(SMALL_TEAM_FIRST, "attach", false);
  expect(await tenant.tree()).toBe("A>D B>A C>B D E>D");
});

test("a pushed root who has been listed for over a day keeps the post", async () => {
  const tenant = await receiveInTurn(["D!2024-01-01 E>D!2024-01-01", "A B>A C>B"], "attach");
  expect(await tenant.tree()).toBe("A>D B>A C>B D E>D");
  await tenant.expectSound();
});
