import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { fileApi } from "../support/api.js";
import type { Feed } from "../support/tenant.js";
import { readAll } from "./pages.js";

const api = await fileApi();

async function setUp(...feeds: Feed[]) {
  const tenant = await api.tenant(...feeds);
  const client = await api.client(tenant);
  const get = async (path: string) => (await client("GET", `/api/v1${path}`)).body;
  const decide = (findings: { id: string; version?: string }[], decision: object, more: object = {}) =>
    client("POST", "/api/v1/quarantine/decisions", {
      findings: findings.map(({ id, version }) => ({ id, version })),
      decision,
      reason: "Confirmed",
      ...more,
    });
  return {
    tenant,
    client,
    get,
    decide,
    queue: async (query = "") => (await get(`/quarantine/queue?${query}`)).items,
  };
}

const UNDER_A = { kind: "manager", manager: "A" };

describe("the queue", () => {
  test("has a held run first, and then those that name or keep waiting the most, in pages of any size", async () => {
    const team = "B>A C>A D>A E>A F>A G>A";
    const { client, queue } = await setUp(`A ${team} H>X I>H J>Y K>Y L>Y M>M`, "A H>X I>H J>Y K>Y L>Y M>M");

    const all = await queue();

    expect(all.map(({ code, named, waiting }) => [code, named, waiting])).toEqual([
      ["churn_spike", 6, 0],
      ["manager_not_found", 3, 0],
      ["manager_not_found", 1, 1],
      ["self_management", 1, 0],
    ]);
    expect(await readAll(client, "/api/v1/quarantine/queue?limit=1")).toEqual(all);
  });

  test("ranks a leaver by their reports", async () => {
    const { queue } = await setUp("A B>A C>B D>B E>B", "A C>B D>B E>B F>X G>X");

    expect(await queue()).toMatchObject([{ code: "leaver_has_dependants", dependants: 3 }, { named: 2 }]);
  });

  test("is filtered by kind, severity, source and text, and counted in the same way", async () => {
    const header = "id,name,manager,email";
    const rows = [
      "1,Ida,,a@example.com",
      "2,Ana,1,a@example.com",
      "3,Zoë (Z.) Ørn,9,b@example.com",
      "4,Bo,4,c@example.com",
    ];
    const { tenant, get, queue } = await setUp([header, ...rows]);
    await tenant.sync([header, "77,Cy,88,d@example.com"], { source: "other" });
    const codes = async (query: string) => (await queue(query)).map(({ code }) => code);

    expect(await codes("severity=warning")).toEqual(["duplicate_email"]);
    expect(await codes("code=self_management")).toEqual(["self_management"]);
    expect(await queue("source=other")).toMatchObject([{ message: expect.stringContaining("Cy (77)") }]);
    expect(await codes(`q=${encodeURIComponent("zoe (z.) orn")}`)).toEqual(["manager_not_found"]);
    expect(await codes("q=.*")).toEqual([]);
    expect((await get("/quarantine/counts?severity=error&source=hr")).items).toEqual([
      { code: "manager_not_found", findings: 1 },
      { code: "self_management", findings: 1 },
    ]);
  });

  test("as a file runs no formula, and splits a list that no cell could hold", async () => {
    const strays = Array.from({ length: 150 }, (_, index) => `${100 + index},Rep,8`);
    const { get } = await setUp(["id,name,manager", "1,Ida,", "2,Ana,1", "=3,=cmd(),9", ...strays]);

    const rows = parse(await get("/quarantine/csv"), { bom: true, columns: true });

    expect(rows.map((row) => row["Worker ids"].split(", ").length)).toEqual([100, 50, 1]);
    expect(rows[2]).toMatchObject({
      "Worker ids": "'=3",
      "What is wrong": expect.stringMatching(/^'=cmd/),
      Lines: "4",
    });
  });
});

describe("a case", () => {
  test("draws those who wait below, the largest branch first, with all the rest counted", async () => {
    const { get } = await setUp("A B>A C>X D>C E>C F>C G>C H>G I>H");

    const [{ person, team }] = (await get("/quarantine/f_1/case")).drawing.named;

    expect([person.ref, team.kind, team.people]).toEqual(["hr:C", "waiting", 6]);
    expect(team.branches.map((branch) => `${branch.person.workerId} ${branch.people}`)).toEqual([
      "G 2",
      "D 0",
      "E 0",
    ]);
  });

  test("follows its rows when the file is sorted anew", async () => {
    const { get } = await setUp("A B>A C>X", "C>X A B>A");

    expect((await get("/quarantine/f_1/case")).comparisons).toMatchObject([
      { rows: [{ lines: [2] }], lastGood: null },
    ]);
  });

  test("of a held run counts its leavers by department, and lists them", async () => {
    const reps = Array.from(
      { length: 7 },
      (_, index) => `${10 + index},Rep ${9 - index},1,${index < 5 ? "Sales" : ""}`,
    );
    const kept = ["id,name,manager,department", "1,Ida,,Board", "2,Ana,1,Sales"];
    const { client, get } = await setUp([...kept, ...reps], kept);

    expect((await get("/quarantine/f_1/case")).heldRun.departments).toEqual([
      { department: "Sales", leaving: 5, people: 6 },
      { department: "", leaving: 2, people: 2 },
    ]);
    const leavers = await readAll(client, "/api/v1/quarantine/f_1/leavers?department=&limit=1");
    expect(leavers.map(({ name }) => name)).toEqual(["Rep 3", "Rep 4"]);
  });
});

test("a leaver whom another source listed first is counted once", async () => {
  const rows = Array.from(
    { length: 8 },
    (_, id) => `${id + 1},P${id},p${id}@example.com,${id > 0 ? 1 : ""},Sales`,
  );
  const file = ["id,name,email,manager,department", ...rows];
  const { tenant, get } = await setUp();
  await tenant.request({ source: "idp", config: { kind: "csv", role: "idp" } });
  await tenant.sync(file, { source: "idp" });
  await tenant.sync(file);

  const { findings } = await tenant.sync(file.slice(0, 3));

  expect((await get(`/quarantine/${findings[0].id}/case`)).heldRun.departments).toEqual([
    { department: "Sales", leaving: 6, people: 8 },
  ]);
});

describe("decisions", () => {
  test("on several findings are one run, with an audit entry for each", async () => {
    const { tenant, get, queue, decide } = await setUp("A B>A C>X D>D E>F F>E G>F");

    const { body } = await decide(await queue(), UNDER_A);

    expect([body.effect.closed.length, await tenant.tree()]).toEqual([3, "A B>A C>A D>A E>A F>E G>F"]);
    const trail = (await get("/audit?only=decisions")).items.filter(({ action }) => action === "manager");
    expect(trail.map(({ details }) => details.about.join()).sort()).toEqual(["hr:C", "hr:D", "hr:E,hr:F"]);
    await tenant.expectSound();
  });

  test("close a finding that was set aside, and say so", async () => {
    const { queue, decide } = await setUp("A B>A C>X");
    const aside = await decide(await queue(), { kind: "dismiss" });

    const fixed = await decide(await queue("state=dismissed"), UNDER_A);

    expect([aside.body.effect, fixed.body.effect]).toEqual(Array(2).fill({ closed: ["f_1"], opened: [] }));
  });

  test("are taken whole or not at all", async () => {
    const { tenant, queue, decide } = await setUp("A B>A C>X D>Y E>D");
    const writes = await tenant.countWrites();

    const refused = [
      await decide(await queue(), { kind: "manager", manager: "E" }),
      await decide(await queue(), { kind: "make_root" }),
    ];

    expect(refused.map(({ status }) => status)).toEqual([422, 422]);
    expect([await tenant.countWrites(), await tenant.overrides()]).toEqual([writes, []]);
  });

  test("of many operators at once: one is taken, and each of the others is told", async () => {
    const { tenant, queue, decide } = await setUp("A B>A C>A D>X");
    const seen = await queue();

    const replies = await Promise.all(
      ["A", "B", "C"].map((manager) => decide(seen, { kind: "manager", manager })),
    );

    expect(replies.map(({ status, body }) => body.code ?? status).sort()).toEqual([
      200,
      "already_decided",
      "already_decided",
    ]);
    expect(await tenant.overrides()).toHaveLength(1);
  });

  test.each([
    ["names somebody new", "A B>A C>X D>X"],
    ["was mended at the source", "A B>A C>B"],
  ])("are refused when the finding %s", async (_what, next) => {
    const { tenant, queue, decide } = await setUp("A B>A C>X");
    const seen = await queue();
    await tenant.sync(next);

    const reply = await decide(seen, UNDER_A);

    expect([reply.status, reply.body.code, await tenant.overrides()]).toEqual([409, "data_moved", []]);
  });

  test("cannot keep a line that now holds another row", async () => {
    const { tenant, queue, decide } = await setUp("A B>A C>A C>B");
    const seen = await queue();
    await tenant.sync("A B>A C>B C>A");

    expect((await decide(seen, { kind: "row", line: 4 })).body.code).toBe("data_moved");
  });

  test("go ahead after a sync that leaves their result as it was previewed, and after no other", async () => {
    const { tenant, queue, decide } = await setUp("A B>A C>X D>C");
    const seen = await queue();
    const { body } = await decide(seen, UNDER_A, { dryRun: true });
    const [{ id }] = await tenant.select("select max(id) as id from runs where tenant_id = $1");
    expect(body.changes.joiners).toHaveLength(2);

    await tenant.sync("A B>A C>X E>C");
    expect((await decide(seen, UNDER_A, { preview: `r_${id}` })).body.code).toBe("data_moved");
    await tenant.sync("A B>A C>X D>C F>B");
    expect((await decide(seen, UNDER_A, { preview: `r_${id}` })).status).toBe(200);
  });
});

test("the overview has the counts over time, which a sync that changes none adds nothing to", async () => {
  const { tenant, get } = await setUp("A B>A C>X", "A B>A C>X", "A B>A C>A");
  await tenant.sync("A", { dryRun: true });

  const { trend, ...overview } = await get("/overview");

  expect(
    await tenant.select("select members, errors from count_history where tenant_id = $1 order by at"),
  ).toEqual([
    { members: 2, errors: 1 },
    { members: 3, errors: 0 },
  ]);
  expect([trend[0], trend.at(-1)]).toMatchObject([{ members: 2 }, { members: 3 }]);
  expect(overview).toMatchObject({
    hasData: true,
    published: 3,
    errors: 0,
    sources: [{ name: "hr", health: "healthy" }],
  });
});

test("no read of one tenant's finding or run is open to another", async () => {
  const { tenant } = await setUp();
  const { runId } = await tenant.sync("A B>A C>X", { dryRun: true });
  await tenant.sync("A B>A C>X");
  const { client } = await setUp();
  const ofRun = ["summary", "changes", "findings", "sample"].map((part) => `/runs/${runId}/${part}`);

  for (const path of [
    ...ofRun,
    "/quarantine/f_1/case",
    "/quarantine/f_1/leavers",
    "/chart/chain?person=hr:A",
  ]) {
    expect((await client("GET", `/api/v1${path}`)).status, path).toBe(404);
  }
  expect((await client("POST", `/api/v1/runs/${runId}/import`, {})).status).toBe(404);
  expect((await client("GET", "/api/v1/cards?worker=hr:A")).body.items).toEqual([]);
});
