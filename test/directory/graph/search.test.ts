import fc from "fast-check";
import { expect, test } from "vitest";
import { searchPeople } from "../../../src/directory/people/search.js";
import {
  indexQueued,
  listQueued,
  listTenantsToIndex,
  queueForSearch,
} from "../../../src/directory/people/search-index.js";
import { inTransaction } from "../../../src/platform/db/database.js";
import { Store } from "../../publish/operations/store.js";
import { clockOf, fileDatabase } from "../../support/database.js";

const { database } = await fileDatabase();
const WORDS = [
  "Ana",
  "Anaïs",
  "Søren",
  "Soren",
  "Łukasz",
  "Иван",
  "山田太郎",
  "O'Neil",
  "Manager",
  "Li",
  "a.b+c",
];

test("the index finds just what a scan does, now and in the past, whether or not it has caught up", async () => {
  const word = fc.constantFrom(...WORDS);
  const names = fc.array(fc.tuple(word, word), { minLength: 8, maxLength: 8 });
  const piece = fc
    .tuple(word, fc.nat(3), fc.integer({ min: 1, max: 6 }))
    .map(([one, from, length]) => one.slice(from, from + length).toUpperCase() || "é");
  const texts = fc.array(
    fc.array(piece, { minLength: 1, maxLength: 2 }).map((pieces) => pieces.join(" ")),
    { minLength: 12, maxLength: 12 },
  );
  const property = fc.asyncProperty(names, names, texts, async (first, second, queries) => {
    const rosterOf = (people) => [
      "id,name,title,manager",
      ...people.map(([name, title], id) => `p${id},${name} ${title},${title},${id ? "p0" : ""}`),
    ];
    const store = await Store.create(database, rosterOf(first));
    const { id: tenantId } = store.tenant;
    const before = await clockOf(database);
    await indexQueued(database, tenantId);
    await store.tenant.sync(rosterOf(second));
    async function answers() {
      const found = [];
      for (const text of queries) {
        for (const times of [{}, { asOf: before }]) {
          found.push(
            await store.read(
              async (view) => (await searchPeople(view, { text, limit: 5 })).map(({ workerId }) => workerId),
              times,
            ),
          );
        }
      }
      return found;
    }

    const whileQueued = await answers();
    await indexQueued(database, tenantId);
    expect(await listQueued(database, tenantId)).toEqual([]);
    const indexed = await answers();
    await inTransaction(database, (tx) => queueForSearch(tx, tenantId, undefined));
    expect(await listQueued(database, tenantId)).toBeUndefined();

    const scanned = await answers();
    expect([whileQueued, indexed]).toEqual([scanned, scanned]);
  });
  await fc.assert(property, { seed: 4, numRuns: 6 });
});

test("among more matches than are ranked, those whose name starts so still come first", async () => {
  const rows = Array.from(
    { length: 1500 },
    (_, id) => `p${id},${id === 1400 ? "Zoë Anand" : `Lena Weber${id}`},Manager,${id ? "p0" : ""}`,
  );
  const store = await Store.create(database, ["id,name,title,manager", ...rows]);
  expect(await listTenantsToIndex(database)).toContain(store.tenant.id);

  await indexQueued(database, store.tenant.id);

  expect(await listTenantsToIndex(database)).not.toContain(store.tenant.id);
  const found = await store.read((view) => searchPeople(view, { text: "ana", limit: 3 }));
  expect(found.map(({ name }) => name)).toEqual(["Zoë Anand", "Lena Weber0", "Lena Weber1"]);
});
