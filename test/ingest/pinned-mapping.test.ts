import { describe, expect, test } from "vitest";
import { getSource } from "../../src/directory/tenants/sources.js";
import { normalizeRun } from "../../src/ingest/runs/normalize.js";
import { fileDatabase } from "../support/database.js";
import { noProgress, TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

/** A file from its columns, each a header with its cells. */
function fileOf(columns: Record<string, string[]>): string[] {
  const cells = Object.values(columns);
  return [Object.keys(columns).join(), ...cells[0].map((_, row) => cells.map((one) => one[row]).join())];
}

const BLANK = ["", "", ""];
const TREE = {
  "Employee ID": ["1", "2", "3"],
  Name: ["Ida Holm", "Ana Ruiz", "Bo Berg"],
  "Manager ID": ["", "1", "1"],
};
const STATES = ["Active", "Active", "Terminated"];
const WITH_LEAVER = fileOf({ ...TREE, Status: STATES });
const RENAMED = fileOf({ ...TREE, "Emp State": STATES, "Termination Date": BLANK });

const pinOf = async (tenant: TestTenant) => (await getSource(database, tenant.id, "hr")).pin?.mapping;
const set = (tenant: TestTenant, ...assignments: string[]) =>
  tenant.request({ mappingOf: "hr", set: assignments });
const configure = (tenant: TestTenant, mapping?: object) =>
  tenant.request({ source: "hr", config: { kind: "csv", mapping } });

describe("on the second night", () => {
  test.each([
    ["a second status", { Status: STATES }, { "Position Status": ["Active", "Active", "Active"] }],
    [
      "an empty termination date",
      { "Last Day Worked": ["", "", "2020-05-29"] },
      { "Termination Date": BLANK },
    ],
  ])("%s does not bring a leaver back", async (_, known, added) => {
    const tenant = await TestTenant.create(database, fileOf({ ...TREE, ...known }));

    const report = await tenant.sync(fileOf({ ...TREE, ...added, ...known }));

    expect(await tenant.tree()).toBe("1 2>1");
    expect(report.layout?.unread).toEqual(Object.keys(added));
  });

  test.each([
    ["blank for all", fileOf({ ...TREE, Status: BLANK }), /"Status" is blank in every row/],
    ["renamed", RENAMED, /source mapping hr --set columns.status="Emp State"/],
  ])("a status that is %s is refused", async (_, file, message) => {
    const tenant = await TestTenant.create(database, WITH_LEAVER);

    await expect(tenant.sync(file)).rejects.toThrow(message);

    expect(await tenant.tree()).toBe("1 2>1");
  });

  test("a new column of parents moves nobody", async () => {
    const byEmail = {
      "Employee ID": ["1", "2", "3"],
      Email: ["ida@example.com", "ana@example.com", "bo@example.com"],
      "Manager Email": ["", "ida@example.com", "ana@example.com"],
    };
    const tenant = await TestTenant.create(database, fileOf(byEmail));

    await tenant.sync(fileOf({ ...byEmail, "Parent ID": ["", "3", "1"] }));

    expect(await tenant.tree()).toBe("1 2>1 3>2");
  });

  test("a renamed id is refused, though another column could be one", async () => {
    const tenant = await TestTenant.create(database, fileOf({ ...TREE, "Staff No": ["7", "8", "9"] }));
    const { "Employee ID": ids, ...others } = TREE;

    await expect(tenant.sync(fileOf({ Ref: ids, ...others, "Staff No": ["7", "8", "9"] }))).rejects.toThrow(
      'there is no column "Employee ID"',
    );
  });

  test("a blank residency is refused", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(fileOf({ ...TREE, Zone: ["US", "EU", "US"] }), {
      mapping: { columns: { residency: "Zone" } },
    });

    await expect(tenant.sync(fileOf({ ...TREE, Zone: BLANK }))).rejects.toThrow(
      '"Zone" is blank in every row',
    );
  });

  test("a new column fills a field that had none, and is kept from then on", async () => {
    const tenant = await TestTenant.create(database, fileOf(TREE));

    await tenant.sync(fileOf({ ...TREE, Title: ["Chief", "Buyer", "Clerk"] }));

    expect([await tenant.tree(), (await pinOf(tenant))?.columns?.title]).toEqual([
      "1#Chief 2>1#Buyer 3>1#Clerk",
      "Title",
    ]);
  });
});

describe("a harmless column that is lost", () => {
  const FACTS = {
    Location: ["Lyon", "Oslo", "Riga"],
    "Hire Date": ["2019-01-07", "2020-02-03", "2021-03-01"],
  };
  const factsOf = async (tenant: TestTenant) =>
    (
      await tenant.select(
        `select location, hire_date::text from person_versions
         where tenant_id = $1 and hire_date is not null and recorded_to is null and valid_to is null order by hire_date`,
      )
    ).map(({ location, hire_date }) => `${location} ${hire_date}`);

  test.each([
    ["blank", fileOf({ ...TREE, Location: BLANK, "Hire Date": BLANK })],
    ["gone", fileOf(TREE)],
  ])("keeps its last good values, with a warning, for as long as it is %s", async (_, file) => {
    const tenant = await TestTenant.create(database, fileOf({ ...TREE, ...FACTS }));
    const [before, writes] = [await factsOf(tenant), await tenant.countWrites()];

    expect(before).toEqual(["Lyon 2019-01-07", "Oslo 2020-02-03", "Riga 2021-03-01"]);

    for (const feed of [file, file, ["Employee ID,Name", "2,Ana Ruiz"], file]) {
      const { findings } = await tenant.sync(feed, { incremental: feed !== file });

      expect(findings.map(({ severity, message }) => `${severity} ${message}`).sort()).toEqual([
        expect.stringMatching(/^warning .*"Hire Date".* The last good values stay, for 3 people/),
        expect.stringMatching(/^warning .*"Location".* The last good values stay, for 3 people/),
      ]);
    }

    expect([await factsOf(tenant), await tenant.countWrites()]).toEqual([before, writes]);
    expect((await tenant.sync(fileOf({ ...TREE, ...FACTS }))).findings).toEqual([]);
    await tenant.expectSound();
  });

  test("is emptied once its field is turned off", async () => {
    const file = fileOf({ ...TREE, "Hire Date": FACTS["Hire Date"] });
    const tenant = await TestTenant.create(database, fileOf({ ...TREE, ...FACTS }), file);

    await set(tenant, "columns.location=null");

    expect((await tenant.sync(file)).findings).toEqual([]);
    expect((await factsOf(tenant))[0]).toBe("null 2019-01-07");
  });
});

describe("the pin", () => {
  test("is not made or changed by a dry, held, rejected or partial run", async () => {
    const many = (count: number) => [
      "id,manager,job",
      "0,,Chief",
      ...Array.from({ length: count }, (_, n) => `${n + 1},0,Clerk`),
    ];
    const tenant = await TestTenant.create(database);
    const mapping = { columns: { department: "job" } };
    await tenant.sync(many(20), { mapping, dryRun: true });
    expect(await pinOf(tenant)).toBeUndefined();
    await tenant.sync(many(20));
    const pin = await pinOf(tenant);

    expect((await tenant.sync(many(2), { mapping })).status).toBe("held");
    await tenant.decide("churn_spike", { kind: "reject" });
    await tenant.sync(many(1), { mapping, incremental: true });

    expect(await pinOf(tenant)).toEqual(pin);
  });

  test("of a first partial file has no field turned off", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(WITH_LEAVER.slice(0, 2), { incremental: true, mapping: { columns: { status: null } } });

    await tenant.sync(WITH_LEAVER);

    expect(await tenant.tree()).toBe("1 2>1");
  });

  test("of a first partial file does not bind the first full one to its columns", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(["Employee ID,Effective Date", "1,2020-01-06"], { incremental: true });

    await tenant.sync(WITH_LEAVER);

    expect(await tenant.tree()).toBe("1 2>1");
  });

  test("lets a partial file use Orgline's own names, and no other id", async () => {
    const tenant = await TestTenant.create(database, WITH_LEAVER);

    await tenant.sync(["id,manager,status", "3,2,Active"], { incremental: true });

    expect(await tenant.tree()).toBe("1 2>1 3>2");
    await expect(tenant.sync(["Staff No,Status", "2,Terminated"], { incremental: true })).rejects.toThrow(
      '"Employee ID"',
    );
  });

  test("keeps its rules through an encoding or a preset, and loses those that a mapping file leaves out", async () => {
    const tenant = await TestTenant.create(database);
    await tenant.sync(WITH_LEAVER, { mapping: { root: "1", extraRoots: "attach" } });

    await tenant.sync(WITH_LEAVER, { encoding: "windows-1252" });
    await tenant.sync(WITH_LEAVER, { mapping: { preset: "bamboohr" } });
    expect(await pinOf(tenant)).toMatchObject({ root: "1", extraRoots: "attach", encoding: "windows-1252" });

    await tenant.sync(WITH_LEAVER, { mapping: { root: "1" } });
    expect(await pinOf(tenant)).not.toHaveProperty("extraRoots");
  });
});

describe("an edit", () => {
  test("accepts a renamed column, and no replay or unchanged source file undoes it", async () => {
    const tenant = await TestTenant.create(database);
    const mapping = { columns: { status: "Status" } };
    await configure(tenant, mapping);
    const first = await tenant.sync(WITH_LEAVER, { mapping });

    const { notes } = await set(tenant, "columns.status=Emp State");
    await configure(tenant, mapping);
    await tenant.sync(RENAMED);
    const replay = await tenant.replay(first);

    expect(notes).toContain('columns.status was "Status", and is now "Emp State".');
    expect(replay.notes[0]).toContain("A newer complete file");
    expect([await tenant.tree(), (await pinOf(tenant))?.columns?.status]).toEqual(["1 2>1", "Emp State"]);
    await tenant.expectSound();
  });

  test("has a run that was staged before it read again", async () => {
    const tenant = await TestTenant.create(database, fileOf({ ...TREE, Title: ["A", "B", "C"] }));
    const runId = await tenant.receive(fileOf({ ...TREE, Title: ["A", "B", "C"], Craft: ["X", "Y", "Z"] }));
    await normalizeRun(database, runId, noProgress);

    await set(tenant, "columns.title=Craft");
    await tenant.finish(runId);

    expect([await tenant.tree(), (await pinOf(tenant))?.columns?.title]).toEqual([
      "1#X 2>1#Y 3>1#Z",
      "Craft",
    ]);
  });

  test("is also a source file with another mapping, which ends no column that bears on access", async () => {
    const tenant = await TestTenant.create(database);
    await configure(tenant, { columns: { residency: "Zone", department: "Tribe" }, extraRoots: "attach" });
    await tenant.sync(fileOf({ ...TREE, Zone: ["EU", "EU", "EU"], Tribe: ["A", "B", "C"] }));

    await configure(tenant, { dateOrder: "dmy" });

    const pin = await pinOf(tenant);
    expect(pin).toMatchObject({ columns: { id: "Employee ID", residency: "Zone" }, dateOrder: "dmy" });
    expect([pin?.extraRoots, pin?.columns?.department]).toEqual([undefined, undefined]);
  });

  test("sets words, lists and rules, and removes them with null", async () => {
    const tenant = await TestTenant.create(database, WITH_LEAVER);

    await set(
      tenant,
      "statuses.Garden leave=on_leave",
      "statuses.=active",
      "noManager=[Board, 007]",
      "root=001",
    );
    await set(tenant, "statuses.=null", "root=null", "endings.No. of locks=null");

    const { statuses, noManager, root, endings } = (await pinOf(tenant)) ?? {};
    expect([statuses, noManager, root, endings]).toEqual([
      { "Garden leave": "on_leave" },
      ["Board", "007"],
      undefined,
      { "No. of locks": null },
    ]);
  });

  test.each([
    ["columns.staus=State", 'Did you mean "status"'],
    ["columns.id=null", "cannot be turned off"],
    ["dateOrder", "give KEY=VALUE"],
    ["dateOrder=dym", "dateOrder must be one of"],
    ["noManager=[a", "not valid YAML"],
    ["encoding=klingon", 'encoding "klingon" is not known'],
    ["columns.title=Band", '"Band" is sensitive'],
  ])("%s is refused", async (assignment, message) => {
    const tenant = await TestTenant.create(database);
    await configure(tenant, { columns: { payBand: "Band" } });

    await expect(set(tenant, assignment)).rejects.toThrow(message);
  });
});
