import fc from "fast-check";
import { expect, test } from "vitest";
import { searchPattern } from "../../src/platform/db/search-pattern.js";
import { type Client, fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { readAll } from "./pages.js";

const api = await fileApi();

/** "B>A" for everyone who can be reached from the head, two reports at a time. */
async function walk(client: Client, times: string): Promise<string[]> {
  const { chain } = (await client("GET", `/api/v1/chart/chain?${times}`)).body;
  const links = chain.map(({ workerId }) => `${workerId}>null`);
  for (const manager of chain) {
    const reports = await readAll(client, `/api/v1/chart/reports?person=${manager.ref}&limit=2&${times}`);
    expect(reports).toHaveLength(manager.reports);
    chain.push(...reports);
    links.push(...reports.map(({ workerId }) => `${workerId}>${manager.workerId}`));
  }
  return links.sort();
}

test("the chart, read a few people at a time, is the export at every valid and recorded time", async () => {
  const IDS = [..."ABCDEFG"];
  const roster = fc
    .array(fc.option(fc.constantFrom(...IDS, "X"), { freq: 8 }), { minLength: 6, maxLength: 6 })
    .map((managers) =>
      ["A", ...managers.flatMap((manager, index) => (manager ? `${IDS[index + 1]}>${manager}` : []))].join(
        " ",
      ),
    );
  const syncs = fc.array(fc.tuple(roster, fc.constantFrom("2024-01-01", "2024-06-01", "2999-01-01")), {
    minLength: 1,
    maxLength: 3,
  });

  await fc.assert(
    fc.asyncProperty(syncs, async (steps) => {
      const tenant = await api.tenant();
      const client = await api.client(tenant, "viewer");
      const known: string[] = [];
      for (const [feed, effective] of steps) {
        await tenant.sync(feed, { effective });
        known.push(await clockOf(api.database));
      }
      for (const knownAt of known) {
        for (const asOf of ["2024-03-01", "3000-01-01"]) {
          const members = await tenant.exported({ asOf, knownAt });
          const links = members.map(({ workerId, managerWorkerId }) => `${workerId}>${managerWorkerId}`);
          expect(await walk(client, `asOf=${asOf}&knownAt=${knownAt}`)).toEqual(links.sort());
        }
      }
    }),
    { seed: 20261224, numRuns: 12 },
  );
});

test("a very long chain is cut, and says so", async () => {
  const rows = Array.from({ length: 60 }, (_, index) => `${index + 2},${index + 1}`);
  const client = await api.client(await api.tenant(["id,manager", "1,", ...rows]));

  const { chain, isCut } = (await client("GET", "/api/v1/chart/chain?person=61")).body;

  expect([chain.length, chain[0].workerId, chain.at(-1).workerId, isCut]).toEqual([50, "12", "61", true]);
});

test("search finds a worker id, and words in any case and without accents, in the tree or not", async () => {
  const rows = [
    "1,Ida Holm,,Chief",
    "2,Tomás Sørensen,1,Buyer",
    "3,Ольга Holm,99,Buyer 2",
    "4,Wilida Berg,1,Clerk",
  ];
  const client = await api.client(await api.tenant(["id,name,manager,title", ...rows]));
  const found = async (q: string) =>
    (await client("GET", `/api/v1/search?${new URLSearchParams({ q })}`)).body.items.map(
      ({ workerId }) => workerId,
    );

  expect(await found("soren TOMAS")).toEqual(["2"]);
  expect(await found("ольга")).toEqual(["3"]);
  expect(await found("2")).toEqual(["2", "3"]);
  expect(await found("ida")).toEqual(["1", "4"]);
  expect(await found("%")).toEqual([]);
});

test("any text finds itself, and is no pattern", async () => {
  const text = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: "grapheme", minLength: 1 }));
  await fc.assert(
    fc.asyncProperty(text, async (typed) => {
      const values = [typed.normalize("NFC"), searchPattern(typed)];
      const { rows } = await api.database.query("select $1 ~ $2 as found, '' ~ $2 as in_nothing", values);
      expect(rows).toEqual([{ found: true, in_nothing: false }]);
    }),
    { seed: 20261224, numRuns: 500, examples: [["***=a"], ["(?i)"], ["a{1"], ["İß"]] },
  );
});

test("a person of two sources has one card, whichever id names them", async () => {
  const header = "id,name,email,manager";
  const tenant = await api.tenant();
  await tenant.sync([header, "u1,Ida Holm,ida@example.com,", "u2,Ana Ruiz,ana@example.com,u1"], {
    source: "idp",
  });
  await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });
  await tenant.sync([header, "1,Ida Holm,ida@example.com,", "2,Ana Ruiz,ana@example.com,1"]);
  const client = await api.client(tenant);

  const cards = await client("GET", "/api/v1/cards?worker=2&worker=idp:u2&worker=nobody");
  const { chain } = (await client("GET", "/api/v1/chart/chain?person=u2")).body;

  expect(cards.body.items).toMatchObject([{ ref: "hr:2", name: "Ana Ruiz" }]);
  expect(chain.map(({ ref }) => ref)).toEqual(["hr:1", "hr:2"]);
});
