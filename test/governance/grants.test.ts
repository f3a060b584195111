import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { readEntryEnds } from "../../src/directory/access/entry-ends.js";
import { listAudit } from "../../src/directory/audit-trail.js";
import { readGraph } from "../../src/directory/graph/read.js";
import { readEvidence } from "../../src/governance/access-reviews/evidence.js";
import { requireReview } from "../../src/governance/access-reviews/reviews.js";
import { requireApproval } from "../../src/governance/approvals/approvals.js";
import { parseId } from "../../src/platform/ids.js";
import { FOREVER } from "../../src/platform/time/instant.js";
import { Store } from "../publish/operations/store.js";
import { fileApi } from "../support/api.js";

const api = await fileApi();
const ROSTER = "A B>A C>B D>A E>D";

async function setUp() {
  const store = new Store(await api.tenant(ROSTER));
  await store.createTeam("Audit", "C E");
  await store.run("set_record", { type: "role", subject: "auditor", attributes: { owner: "A" } });
  const submit = async (worker: string, fields) =>
    parseId(
      "approval",
      (await store.run("submit_approval", { worker, action: "Work", ...fields })).result.approvalId,
    );
  const decide = (approval: number, verdict, approver = "A") =>
    store.run("decide_approval", { approval, verdict, approver });
  const open = async (fields = { team: "Audit" } as object) =>
    parseId("review", (await store.run("open_review", { name: "Q1", ...fields })).result.reviewId);
  const review = (review: number, worker: string, verdict) =>
    store.run("decide_review", {
      review,
      workers: [worker],
      verdict,
      reviewer: { C: "B", E: "D", A: "C" }[worker] ?? "A",
    });
  /** "C revoked ended": the person, the verdict and what became of their access. */
  const evidence = async (id: number) =>
    parse(await store.read((view) => readEvidence(view, id)), { columns: true }).map(
      ({ workerId, verdict, access }) => `${workerId} ${verdict} ${access}`,
    );
  const roleEnds = async (times = {}) =>
    (await store.read((view) => readGraph(view, "role_assignment", { objects: ["auditor"] }), times)).map(
      ({ to }) => to,
    );
  return { store, tenant: store.tenant, submit, decide, open, review, evidence, roleEnds };
}

describe("a review's revocation", () => {
  test.each(["CB", "BC"])(
    "in the order %s outlasts a sync that would make the manager inherit",
    async (order) => {
      const { store, tenant, open, review, evidence } = await setUp();
      const id = await open();
      for (const worker of order) await review(id, worker, "revoke");

      await tenant.sync(ROSTER.replace("E>D", "E>B"));

      expect([await store.check("B"), await store.check("C"), await store.check("E")]).toEqual([
        "no_path",
        "no_path",
        "team_path",
      ]);
      expect(await evidence(id)).toEqual(expect.arrayContaining(["B revoked ended", "C revoked ended"]));
    },
  );

  test("of a role that was given by hand outlasts a job code that would give it", async () => {
    const { store, tenant, open, review, roleEnds } = await setUp();
    await store.run("set_record", { type: "role_assignment", subject: "B", object: "auditor" });
    await review(await open({ role: "auditor" }), "B", "revoke");

    await tenant.sync(["id,manager,job code", "B,A,auditor"], {
      incremental: true,
      mapping: { columns: { jobCode: "job code" } },
    });

    const coded = "select from person_versions where tenant_id = $1 and job_code = 'auditor'";
    expect(await tenant.select(coded)).toHaveLength(1);
    expect(await roleEnds()).toEqual([]);
  });

  test("of a role outlasts a rehire, and what an admin gives for a while", async () => {
    const { store, tenant, open, review, roleEnds } = await setUp();
    const feed = (status: string, code: string) =>
      tenant.sync(["id,manager,status,job code", `E,D,${status},${code}`], { incremental: true });
    const assignment = { type: "role_assignment", subject: "E", object: "auditor" } as const;
    await feed("active", "auditor");
    await review(await open({ role: "auditor" }), "E", "revoke");

    await feed("terminated", "auditor");
    await feed("active", "auditor");
    expect(await roleEnds()).toEqual([]);

    await feed("active", "clerk");
    await store.run("set_record", { ...assignment, until: "2080-01-01" });
    expect(await roleEnds()).toEqual([Date.UTC(2080, 0, 1)]);
    await store.run("end_record", assignment);
    await feed("active", "auditor");
    expect(await roleEnds()).toEqual([]);
    await tenant.expectSound();
  });

  test("beats a request from before it, and yields to a later one only while that stands", async () => {
    const { store, submit, decide, open, review } = await setUp();
    const earlier = await submit("B", { resource: "files" });
    await review(await open(), "B", "revoke");
    expect(
      await store.refusal("decide_approval", { approval: earlier, verdict: "approve", approver: "A" }),
    ).toContain('The review "Q1" has revoked this');

    const later = await submit("B", { resource: "files" });
    await decide(later, "approve");
    expect(await store.check("B")).toBe("team_path");
    await decide(later, "revoke");
    expect(await store.check("B")).toBe("no_path");
  });

  test("holds again when a later approval ends with a removal, or with the employment", async () => {
    const { store, tenant, submit, decide, open, review } = await setUp();
    const id = await open();
    for (const worker of "BD") {
      await review(id, worker, "revoke");
      await decide(await submit(worker, { resource: "files" }), "approve");
    }
    await tenant.sync("A B>A C>A D>A:terminated E>A");
    await store.run("remove_from_team", { team: "Audit", worker: "B" });

    await tenant.sync(ROSTER);

    expect(await store.team("Audit")).toBe("C E");
  });

  test("yields to a membership with an end only until then", async () => {
    const { store, open, review } = await setUp();
    await review(await open(), "B", "revoke");

    await store.run("add_to_team", { team: "Audit", worker: "B", until: "2080-01-01" });

    const later = { asOf: "2081-01-01" };
    expect([await store.check("B"), await store.check("B", "files", later)]).toEqual([
      "team_path",
      "no_path",
    ]);
    await store.run("add_to_team", { team: "Audit", worker: "B" });
    expect(await store.check("B", "files", later)).toBe("team_path");
  });

  test("of all who are undecided covers someone who is absent when it is closed, and comes back", async () => {
    const { store, tenant, open, review, evidence } = await setUp();
    const id = await open();
    for (const worker of "ABC") await review(id, worker, "keep");
    await tenant.sync("A B>A C>B D>A");
    await store.run("close_review", { review: id, revokeUndecided: true });

    await tenant.sync(ROSTER);

    expect(await store.team("Audit")).toBe("A<B B<C C");
    expect((await evidence(id)).slice(3)).toEqual(["D revoked ended", "E revoked left"]);
  });
});

test("a review marks who has left or stopped inheriting, and its evidence is fixed when it closes", async () => {
  const { store, tenant, open, review, evidence } = await setUp();
  const id = await open();
  await review(id, "D", "keep");
  await tenant.sync(ROSTER.replace("E>D", "E>D:terminated").replace("C>B", "C>A"));

  expect((await review(id, "E", "keep")).notes).toEqual(["E has left, so there is no access to keep."]);
  const expected = ["A pending active", "B ended ended", "C pending active", "D kept ended", "E ended left"];
  expect(await evidence(id)).toEqual(expected);
  expect((await store.read((view) => requireReview(view, id))).counts).toEqual({
    pending: 2,
    kept: 1,
    revoked: 0,
    ended: 2,
  });

  await store.run("close_review", { review: id });
  await tenant.sync(ROSTER);
  expect(await evidence(id)).toEqual(expected);
});

describe("a request for a resource", () => {
  test("waits for the manager, whose approval adds the person to a team until it is revoked", async () => {
    const { store, submit, decide } = await setUp();
    await store.createTeam("Board", "A", "minutes");
    await store.run("grant_resource", { team: "Board", resource: "salaries" });
    await store.createTeam("Clerks", "A", "minutes");
    const [rejected, approved] = [
      await submit("B", { resource: "minutes" }),
      await submit("B", { resource: "minutes" }),
    ];
    await decide(rejected, "reject");
    expect(await store.check("B", "minutes")).toBe("no_path");

    expect((await decide(approved, "approve")).steps).toContain(
      'Add B to the team "Clerks", which has "minutes".',
    );
    expect([await store.check("B", "minutes"), await store.check("B", "salaries")]).toEqual([
      "team_path",
      "no_path",
    ]);

    await decide(approved, "revoke");
    expect(await store.check("B", "minutes")).toBe("no_path");
    await decide(await submit("B", { resource: "minutes", team: "Board" }), "approve");
    expect(await store.check("B", "salaries")).toBe("team_path");
    expect(
      await store.refusal("submit_approval", {
        worker: "B",
        action: "x",
        resource: "minutes",
        team: "Audit",
      }),
    ).toMatch(/^invalid: team/);
  });

  test("stands beside another approval and a place given by hand", async () => {
    const { store, submit, decide } = await setUp();
    await store.createTeam("Board", "A", "minutes");
    const [first, second] = [
      await submit("B", { resource: "minutes" }),
      await submit("B", { resource: "minutes" }),
    ];
    for (const id of [first, second]) await decide(id, "approve");

    await decide(first, "revoke");
    await store.run("add_to_team", { team: "Board", worker: "B", until: "2080-01-01" });
    const ends = async () => [...(await store.read((view) => readEntryEnds(view, "Board"))).values()];
    expect([await store.check("B", "minutes", { asOf: "2081-01-01" }), await ends()]).toEqual([
      "team_path",
      [],
    ]);
    await decide(second, "revoke");

    expect(await ends()).toEqual([new Date("2080-01-01")]);
    expect([
      await store.check("B", "minutes"),
      await store.check("B", "minutes", { asOf: "2081-01-01" }),
    ]).toEqual(["team_path", "no_path"]);
    await store.tenant.expectEventsToAddUp();
  });
});

describe("approved requests for one role", () => {
  const END = Date.UTC(2080, 0, 1);

  test.each([
    ["endless", "short", FOREVER],
    ["short", "endless", END],
  ])("each stand alone: %s, then %s, and the second is revoked", async (first, second, left) => {
    const { submit, decide, roleEnds } = await setUp();
    const ids = {
      endless: await submit("B", { role: "auditor" }),
      short: await submit("B", { role: "auditor", until: "2080-01-01" }),
    };
    for (const which of [first, second]) await decide(ids[which], "approve");
    expect([await roleEnds(), await roleEnds({ asOf: "2081-01-01" })]).toEqual([[FOREVER], [FOREVER]]);

    await decide(ids[second], "revoke");
    expect(await roleEnds()).toEqual([left]);
    await decide(ids[first], "revoke");
    expect(await roleEnds()).toEqual([]);
  });

  test("leave what an admin gave, and all end when the admin ends the role", async () => {
    const { store, submit, decide, roleEnds } = await setUp();
    const assignment = { type: "role_assignment", subject: "B", object: "auditor" } as const;
    const ids = [
      await submit("B", { role: "auditor", until: "2080-01-01" }),
      await submit("B", { role: "auditor" }),
    ];
    await decide(ids[0], "approve");
    await store.run("set_record", assignment);

    await decide(ids[0], "revoke");
    expect([(await roleEnds()).length, await roleEnds({ asOf: "2081-01-01" })]).toEqual([1, [FOREVER]]);
    await decide(ids[1], "approve");
    await store.run("end_record", assignment);
    expect(await roleEnds()).toEqual([]);
  });
});

test("only its requester withdraws a request, which is never reopened; a leaver's is, and the trail names them", async () => {
  const { store, tenant, submit } = await setUp();
  const [withdrawn, lapsed] = [
    await submit("C", { resource: "files" }),
    await submit("C", { resource: "files" }),
  ];
  const path = `/api/v1/approvals/a_${withdrawn}/withdraw`;
  const [own, manager] = [await api.person(tenant, "C"), await api.person(tenant, "B")];
  expect((await manager("POST", path)).status).toBe(403);
  expect((await own("POST", path)).body).toMatchObject({ status: "CANCELLED", isWithdrawn: true });
  expect((await own("POST", path)).body.code).toBe("already_decided");

  await tenant.undo(await tenant.sync(ROSTER.replace("C>B", "C>B:terminated")));

  const statusOf = async (id: number) => (await store.read((view) => requireApproval(view, id))).status;
  expect([await statusOf(withdrawn), await statusOf(lapsed)]).toEqual(["CANCELLED", "PENDING_APPROVAL"]);
  expect(
    (await listAudit(api.database, tenant.id, 20)).find(({ action }) => action === "cancel_approval")
      ?.details,
  ).toMatchObject({ worker: "hr:C", request: "Work" });
});

test("a viewer's token that stands for a person neither asks, approves nor reviews", async () => {
  const { tenant, submit, open } = await setUp();
  const [approval, review] = [await submit("C", { resource: "files" }), await open()];
  const viewer = await api.person(tenant, "B", "viewer");

  const answers = [
    await viewer("POST", "/api/v1/approvals", { action: "Travel" }),
    await viewer("POST", `/api/v1/approvals/a_${approval}/approve`),
    await viewer("POST", `/api/v1/reviews/c_${review}/decisions`, { workers: ["C"], verdict: "keep" }),
  ];

  expect(answers.map(({ status }) => status)).toEqual([403, 403, 403]);
});
