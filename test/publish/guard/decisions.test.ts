import { describe, expect, test } from "vitest";
import { resolveSource, sourceSchema } from "../../../src/platform/config/source.js";
import { erase, placesOf } from "../../governance/privacy/everywhere.js";
import { fileApi } from "../../support/api.js";
import { publishWebhooks, Sender } from "../../support/sender.js";
import type { TestTenant } from "../../support/tenant.js";
import {
  changed,
  companyOf,
  fileOf,
  idOf,
  personOf,
  sortedAlone,
  staffOf,
  update,
  verdictOf,
  without,
} from "./company.js";

const api = await fileApi();
const PEOPLE = companyOf(60);
const MOVED = { manager: idOf(0) };
const LEFT = { status: "Terminated" };
const APPROVE = { kind: "approve" } as const;
const REJECT = { kind: "reject" } as const;

const loaded = () => api.tenant(fileOf(PEOPLE));
const staff = (count: number, skipped = 0) => staffOf(PEOPLE, count, skipped);
const memberOf = async (tenant: TestTenant, id: string) =>
  (await tenant.exported()).find(({ workerId }) => workerId === id);

describe("an approval", () => {
  test("publishes a run that passes both kinds of limit, and does not count against the next", async () => {
    const tenant = await loaded();
    const reorganised = changed(without(PEOPLE, staff(15)), staff(20, 15), MOVED);
    const { findings } = await tenant.sync(fileOf(reorganised));
    expect(findings).toMatchObject([{ code: "churn_spike", workers: staff(15) }]);
    expect(findings[0].message).toMatch(/remove 15 of .* It would change the manager of 20 of/);

    expect((await tenant.decide("churn_spike", APPROVE)).counts).toMatchObject({ changed: 20, removed: 15 });

    const next = await tenant.sync(fileOf(changed(reorganised, staff(6, 35), { department: "Archive" })));
    expect(next).toMatchObject({ status: "published", findings: [] });
    await tenant.expectSound();
  });

  test("is refused once the run would do more than its finding showed", async () => {
    const tenant = await loaded();
    await update(tenant, staff(1, 20), { status: "Suspended" });
    const held = await tenant.sync(fileOf(changed(changed(PEOPLE, staff(20), MOVED), staff(1, 20), LEFT)));
    await tenant.request({ worker: staff(1, 20)[0], field: "status", value: "active" });

    await expect(tenant.decide("change_spike", APPROVE)).rejects.toThrow(`orgline replay ${held.runId}`);

    const [finding] = (await tenant.replay(held)).findings;
    expect(finding.changes).toMatchObject([{ field: "manager" }, { field: "removed", people: 1 }]);
    expect((await tenant.decide(finding.id, APPROVE)).counts).toMatchObject({ changed: 20, removed: 1 });
  });
});

describe("a rejected change", () => {
  test("is not published by sending it again, even once the day's sum has gone", async () => {
    const tenant = await loaded();
    await update(tenant, staff(10), MOVED);
    await update(tenant, staff(4, 10), MOVED);
    await tenant.decide("change_spike", REJECT);
    await tenant.select(
      `update run_changes set published_at = published_at - interval '2 days'
       where source_id in (select id from sources where tenant_id = $1)`,
    );

    const again = await update(tenant, staff(4, 10), MOVED);
    expect([again.status, again.notes[0]]).toEqual(["held", expect.stringContaining("already rejected")]);
    expect(verdictOf(await update(tenant, staff(1, 10), MOVED))).toBe("change_spike");
    const complete = await tenant.sync(fileOf(changed(PEOPLE, staff(14), MOVED)));
    expect(complete.findings[0].message).toContain("repeats what an operator has rejected");
    expect(verdictOf(await update(tenant, staff(1, 10), { manager: idOf(1) }))).toBe("published");
  });

  test("does not hold a later file in which one of the same people has really left", async () => {
    const tenant = await loaded();
    await tenant.sync(fileOf(PEOPLE.slice(0, 30)));
    await tenant.decide("churn_spike", REJECT);

    expect(verdictOf(await tenant.sync(fileOf(without(PEOPLE, staff(1)))))).toBe("published");
  });

  test("is told apart from another change of the same people", async () => {
    const tenant = await loaded();
    await tenant.sync(fileOf(changed(PEOPLE, staff(20), { department: "Annex" })));
    await tenant.decide("change_spike", REJECT);

    await tenant.sync(fileOf(changed(PEOPLE, staff(20), { department: "Archive" })));

    expect(await tenant.findings()).toMatchObject([{ id: "f_2", code: "change_spike" }]);
  });
});

describe("a held incremental run", () => {
  test("keeps its own finding, beside another that removes the same people", async () => {
    const tenant = await loaded();
    const leavers = changed(PEOPLE, staff(15), LEFT).filter(({ status }) => status === LEFT.status);
    for (const hire of [personOf(60, MOVED), personOf(61, MOVED), personOf(61, MOVED)])
      await tenant.sync(fileOf([...leavers, hire]), { incremental: true });

    const findings = await tenant.findings();
    for (const { id } of findings) await tenant.decide(id, APPROVE);

    expect([findings.length, (await tenant.members()).length]).toEqual([2, 47]);
    expect(await tenant.select("select from runs where tenant_id = $1 and status = 'held'")).toEqual([]);
  });

  test("outlasts a complete file that is held and rejected", async () => {
    const tenant = await loaded();
    await update(tenant, staff(20), MOVED);
    await tenant.sync(fileOf(PEOPLE.slice(0, 30)));
    await tenant.decide("churn_spike", REJECT);

    expect((await tenant.decide("change_spike", APPROVE)).counts.changed).toBe(20);
  });

  test("gives way to a later file only in the fields that this states", async () => {
    const tenant = await loaded();
    const [retitled, confirmed] = staff(2);
    const { department } = PEOPLE.find(({ id }) => id === confirmed) ?? {};
    await update(tenant, staff(20), { ...MOVED, department: "Archive" });
    await update(tenant, [retitled], { title: "Clerk" });
    await update(tenant, [confirmed], { department });

    await tenant.decide("change_spike", APPROVE);

    const managerWorkerId = MOVED.manager;
    expect(await memberOf(tenant, retitled)).toMatchObject({
      managerWorkerId,
      department: "Archive",
      title: "Clerk",
    });
    expect(await memberOf(tenant, confirmed)).toMatchObject({ managerWorkerId, department });
    await tenant.expectSound();
  });

  test("hires someone whom a later file has already given a title", async () => {
    const tenant = await loaded();
    const hire = personOf(60);
    await tenant.sync(fileOf([...changed(PEOPLE, staff(20), MOVED), hire]), { incremental: true });
    const { runId } = await update(tenant, [hire.id], { title: "Clerk" });

    await tenant.decide("change_spike", APPROVE);

    const hired = { name: hire.name, managerWorkerId: hire.manager };
    expect(await memberOf(tenant, hire.id)).toMatchObject({ ...hired, title: "Clerk" });
    await tenant.request({ undo: Number(runId?.slice(2)) });
    expect(await memberOf(tenant, hire.id)).toMatchObject({ ...hired, title: hire.title });
    await tenant.expectSound();
  });

  test("of webhooks still ends the access of someone whose title has changed since", async () => {
    const tenant = await loaded();
    const sender = new Sender(api.url, `/webhooks/${tenant.name}/hr`);
    const config = await resolveSource(sourceSchema.parse({ webhookSecret: sender.secret }), ".");
    await tenant.request({ source: "hr", config });
    const send = async (records: object[]) => {
      await sender.send(records);
      return verdictOf((await publishWebhooks(tenant))[0]);
    };
    const [retitled, staying] = staff(2);

    expect(await send(staff(15).map((id) => ({ id, status: "terminated" })))).toBe("churn_spike");
    expect(
      await send([
        { id: retitled, title: "Clerk" },
        { id: staying, status: "active" },
      ]),
    ).toBe("published");
    await tenant.decide("churn_spike", APPROVE);

    expect(await tenant.members()).toHaveLength(46);
    expect(await memberOf(tenant, staying)).toMatchObject({ status: "active" });
    await tenant.expectSound();
  });
});

describe("the examples", () => {
  test("have no sensitive value", async () => {
    const tenant = await api.tenant();
    const banded = (band: string) =>
      fileOf(PEOPLE).map((line, row) => `${line},${row === 0 ? "Band" : band}`);
    await tenant.sync(banded("Topaz"), { mapping: { columns: { payBand: "Band" } } });

    const { findings } = await tenant.sync(banded("Garnet"));

    expect(findings[0].changes).toEqual([{ field: "payBand", people: 60, examples: [] }]);
    expect(await placesOf(tenant, /Topaz|Garnet/)).toEqual(["payload"]);
  });

  test("lose the name and email of someone who is erased", async () => {
    const [id, name, email] = ["A-4471", "Thessaly Brook", "aa.brook@example.com"];
    const people = [...PEOPLE, personOf(60, { id, name, email })];
    const tenant = await api.tenant(fileOf(people));
    const { findings } = await tenant.sync(fileOf(sortedAlone(people, "email")));
    expect(JSON.stringify(findings)).toContain(email);
    await update(tenant, [id], LEFT);

    await erase(tenant, id);

    expect(await placesOf(tenant, new RegExp(`${name}|${id}|${email}`))).toEqual([]);
  });
});

test("a dry run says that the run would be held, even where it was rejected before", async () => {
  const tenant = await loaded();
  const cut = fileOf([...PEOPLE.slice(0, 30), personOf(60, { manager: "E9" })]);
  const preview = () => tenant.sync(cut, { dryRun: true });

  const first = await preview();
  await tenant.sync(cut);
  await tenant.decide("churn_spike", REJECT);
  const second = await preview();

  for (const { status, findings, notes } of [first, second]) {
    expect([status, findings.map(({ code }) => code)]).toEqual([
      "dry_run",
      ["churn_spike", "manager_not_found"],
    ]);
    expect(findings[0].id).not.toBe(findings[1].id);
    expect(notes[0]).toContain("would be held");
  }
  expect(second.notes[1]).toContain("already rejected");
});
