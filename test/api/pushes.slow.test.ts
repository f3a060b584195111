import fc from "fast-check";
import { expect, test } from "vitest";
import { fileApi } from "../support/api.js";
import { allPublished, providerOf } from "../support/provider.js";

const api = await fileApi();
const published = () => allPublished(api);

test("a manager who comes a little later troubles nobody, and one who never comes is listed", async () => {
  const tenant = await api.tenant();
  const { add } = await providerOf(api, tenant);
  const viewer = await api.client(tenant, "viewer");
  const listed = async () =>
    (await viewer("GET", "/api/v1/quarantine")).body.items.map(({ workers }) => workers);
  await Promise.all([add("A"), add("B", "A"), add("D", "C"), add("E", "nobody")]);
  await published();
  expect([await tenant.tree(), await listed()]).toEqual(["A B>A", []]);

  await add("C", "B");
  await published();

  expect(await tenant.tree()).toBe("A B>A C>B D>C");
  await expect.poll(listed, { timeout: 60_000, interval: 500 }).toEqual([["E"]]);
});

test("1,000 users pushed in random order by 16 clients end as the tree of their file", async () => {
  const rows = Array.from({ length: 1000 }, (_, at) => (at ? [`w${at}`, `w${(at - 1) >> 2}`] : ["w0"]));
  const fromFile = await api.tenant(rows.map((row) => row.join(">")).join(" "));
  const tenant = await api.tenant();
  const { add } = await providerOf(api, tenant);
  const [queue = []] = fc.sample(fc.shuffledSubarray(rows, { minLength: 1000 }), { seed: 5, numRuns: 1 });
  api.worker.watchOutbox();

  const client = async () => {
    for (let row = queue.pop(); row; row = queue.pop()) await add(row[0] as string, row[1]);
  };
  await Promise.all(Array.from({ length: 16 }, client));
  await published();

  expect(await tenant.tree()).toBe(await fromFile.tree());
  expect(await tenant.errors()).toEqual([]);
  await tenant.expectSound();
});
