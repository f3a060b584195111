import { describe, expect, it } from "vitest";
import { mappingFor } from "../../mappings/pin.js";
import type { Mapping } from "../../mappings/schema.js";
import { faultsOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

const TODAY = "2030-05-10";

/** The second file of a source, read with what the first left. */
async function secondNight(first: string[], second: string[], mapping?: Mapping, given?: Mapping) {
  const before = await rosterOf(first, mapping, { today: TODAY });
  const lastRecords = async (ids) =>
    before.rows.map((row) => row.record).filter(({ id }) => ids.includes(id));
  const roster = await rosterOf(second, given, { pin: before.pin, source: "hr", today: TODAY, lastRecords });
  return { ...roster, records: roster.rows.map((row) => row.record) };
}

describe("a new column", () => {
  it.each([
    ["Status", "Terminated", "Position Status", "Active", { status: "terminated" }],
    ["Last Day Worked", "2029-01-31", "Termination Date", "", { terminationDate: "2029-01-31" }],
    ["Manager Email", "bo@example.com", "Parent ID", "1", { manager: "bo@example.com" }],
    ["Title", "Buyer", "Job Title", "Clerk", { title: "Buyer" }],
  ])("does not replace %s", async (header, cell, newHeader, newCell, values) => {
    const { records } = await secondNight(
      [`id,${header}`, `1,${cell}`],
      [`id,${newHeader},${header}`, `1,${newCell},${cell}`],
    );
    expect(records).toEqual([{ id: "1", ...values }]);
  });

  it("fills a field that has none, unless that is turned off or the column is empty", async () => {
    const second = ["id,Location,Title,Department", "1,Ghent,Buyer,"];
    const { records, pin } = await secondNight(["id,x", "1,y"], second, { columns: { title: null } });
    expect(records).toEqual([{ id: "1", location: "Ghent" }]);
    expect(pin?.mapping.columns).toEqual({ id: "id", title: null, location: "Location" });
  });

  it("is not one that was passed over before", async () => {
    const { records } = await secondNight(["id,Title", "1,Dr", "2,Ms"], ["id,Title", "3,Lady"]);
    expect(records).toEqual([{ id: "3" }]);
  });

  it.each(["Status", "Employment Status"])(
    "may be %s, once its kinds of employment are joined by a leaver",
    async (header) => {
      const { records } = await secondNight(
        [`id,${header}`, "1,Full-Time"],
        [`id,${header}`, "1,Terminated"],
      );
      expect(records[0]?.status).toBe("terminated");
    },
  );

  it("does not replace a name that is made from its parts", async () => {
    const first = ["id,First Name,Last Name", "1,Ana,Ruiz"];
    const { records } = await secondNight(first, ["id,First Name,Last Name,Name", "1,Ana,Ruiz,aruiz"]);
    expect(records[0]?.name).toBe("Ana Ruiz");
  });

  it.each([
    ["Status", "Terminated", "Termination Date", "2031-01-01"],
    ["Status", "Terminated", "Effective Date", "2031-01-01"],
    ["Termination Date", "2029-01-01", "Hire Date", "2029-06-01"],
  ])("stays unread where beside %s it would bring a leaver back", async (header, cell, newHeader, date) => {
    const first = [`id,${header}`, `1,${cell}`];
    const { records, layout } = await secondNight(first, [`id,${header},${newHeader}`, `1,${cell},${date}`]);
    expect(records).toEqual(await recordsOf(first));
    expect(layout.notes.join()).toContain(`The new column "${newHeader}" was not read`);
  });

  it("gives the last day of someone who has just resigned", async () => {
    const second = ["id,Status,Termination Date", "1,Terminated,2031-01-01"];
    const { records } = await secondNight(["id,Status", "1,Active"], second);
    expect(records[0]?.terminationDate).toBe("2031-01-01");
  });
});

describe("a full file that has lost a column", () => {
  const first = ["Employee ID,Staff No,Status", "1,71,Active", "2,72,Terminated"];

  it("is refused, with the likely header and the command that accepts it", async () => {
    const second = ["Employee ID,Staff No,Termination Date,Emp State", "1,71,,Active", "2,72,,Terminated"];
    await expect(secondNight(first, second)).rejects.toThrow(
      'orgline source mapping hr --set columns.status="Emp State"',
    );
    const accepted = await secondNight(first, second, undefined, { columns: { status: "Emp State" } });
    expect(accepted.records[1]).toEqual({ id: "2", status: "terminated" });
  });

  it("does not fall back to another id, and suggests the new header before an old one", async () => {
    const second = ["Clock Card,Staff No,Status", "1,71,Active", "2,72,Terminated"];
    await expect(secondNight(first, second)).rejects.toThrow('columns.id="Clock Card"');
  });

  it.each([
    ["status", "Active"],
    ["manager", "9"],
    ["email", "ana@example.com"],
    ["terminationDate", "2029-01-01"],
    ["effectiveDate", "2029-01-01"],
    ["sa", "North"],
    ["parentSa", "Europe"],
    ["role", "OWNER"],
    ["residency", "EU"],
    ["payBand", "B4"],
  ])("is refused if %s is missing, blank or doubled", async (field, cell) => {
    const mapping = { columns: { [field]: "Col" } };
    const night = (second) => secondNight(["id,Col,x", `1,${cell},y`], second, mapping);
    await expect(night(["id,x", "1,y"])).rejects.toThrow(`--set columns.${field}=null`);
    await expect(night(["id,Col,x", "1,,y"])).rejects.toThrow('"Col" is blank in every row');
    await expect(night(["id,Col,Col", `1,${cell},other`])).rejects.toThrow("two columns are headed");
  });

  it("keeps the last values of any other field, for as long as it is lost", async () => {
    const full = ["id,Location,Hire Date", "1,Ghent,2020-01-01"];
    const { keptFields, layout, pin } = await secondNight(full, ["id,Office,Hire Date", "1,Ghent,"]);
    expect(keptFields?.map(({ field }) => field)).toEqual(["location", "hireDate"]);
    expect(keptFields?.[0]?.remedy).toContain("--set columns.location=Office");
    expect(layout.columns).toEqual({ id: "id" });
    expect(pin).toMatchObject({
      mapping: (await pinOf(full)).mapping,
      filled: ["id", "location", "hireDate"],
    });
  });

  it("keeps the last values of a harmless field whose column is doubled", async () => {
    const { keptFields, records } = await secondNight(
      ["id,Title", "1,Buyer"],
      ["id,Title,Title", "1,Dr,Buyer"],
    );
    expect([keptFields?.[0]?.problem, records]).toEqual([
      expect.stringContaining("two columns"),
      [{ id: "1" }],
    ]);
  });

  it("keeps the whole name when a part of it is lost", async () => {
    const { keptFields } = await secondNight(
      ["id,First Name,Last Name", "1,Ana,Ruiz"],
      ["id,Last Name", "1,Ruiz"],
    );
    expect(keptFields?.map(({ field }) => field)).toEqual(["givenName", "name"]);
  });
});

describe("a column that is blank for everyone", () => {
  const header = "id,Hire Date,Termination Date";
  const stayer = "1,2020-01-01,";

  it.each([
    ["its only leaver has dropped out", "2,2020-01-01,2029-01-01", []],
    ["its only leaver was rehired", "2,2020-01-01,2029-01-01", ["2,2030-05-01,"]],
    ["the only coming termination is called off", "2,2020-01-01,2031-01-01", ["2,2020-01-01,"]],
  ])("is accepted where %s", async (_, leaver, now) => {
    const { pin, keptFields } = await secondNight([header, stayer, leaver], [header, stayer, ...now]);
    expect([pin?.filled, keptFields]).toEqual([["id", "hireDate"], []]);
  });

  it("is refused where several coming terminations would be called off", async () => {
    const night = secondNight(["id,Last Day", "1,2031-01-01", "2,2031-02-01"], ["id,Last Day", "1,", "2,"]);
    await expect(night).rejects.toThrow("blank in every row");
  });

  it("is accepted where the status says who has left, and refused where it never did", async () => {
    const night = (status) =>
      secondNight(["id,Status,Last Day", `1,${status},2029-01-01`], ["id,Status,Last Day", `1,${status},`]);
    expect((await night("Terminated")).records[0]?.status).toBe("terminated");
    await expect(night("Active")).rejects.toThrow("blank in every row");
  });

  it("is accepted where the only person with a residency tag has gone", async () => {
    const mapping = { columns: { residency: "Tag" } };
    expect((await secondNight(["id,Tag", "1,", "2,EU"], ["id,Tag", "1,"], mapping)).records).toEqual([
      { id: "1" },
    ]);
  });

  it("is refused where a leaver's tick has gone, and accepted where the leaver has", async () => {
    const first = ["id,Terminated?", "1,", "2,x"];
    await expect(secondNight(first, ["id,Terminated?", "1,", "2,"])).rejects.toThrow("blank in every row");
    expect((await secondNight(first, ["id,Terminated?", "1,"])).records).toEqual([
      { id: "1", status: "active" },
    ]);
  });
});

describe("pinned dates", () => {
  const first = ["id,Hire Date", "1,25/12/2020"];

  it("refuse a file in the other order", async () => {
    await expect(secondNight(first, ["id,Hire Date", "1,12/25/2020", "2,03/04/2021"])).rejects.toThrow(
      "--set dateOrder=mdy",
    );
  });

  it("take one date the wrong way round among others for a mistake", async () => {
    const { records } = await secondNight(first, [...first, "2,26/12/2020", "3,12/27/2020"]);
    expect(records.map(faultsOf)).toEqual([[], [], ["unreadable_value hireDate"]]);
  });
});

describe("a sensitive column", () => {
  const lines = ["id,Title", "1,B4"];
  const mapping = { columns: { payBand: "Title" } };

  it("stays sensitive, with or without a mapping", async () => {
    for (const given of [undefined, {}, { root: "1" }])
      expect((await secondNight(lines, lines, mapping, given)).records).toEqual([{ id: "1", payBand: "B4" }]);
  });

  it.each([
    [{ columns: { location: "title" } }],
    [{ managerBy: "TITLE" }],
    [{ endings: { Title: "status" } }],
  ])("cannot also be read by %j", async (given) => {
    await expect(secondNight(lines, lines, mapping, given)).rejects.toThrow("is sensitive");
  });

  it("stops being the plain field that it was", async () => {
    expect((await secondNight(lines, lines, undefined, mapping)).records).toEqual([
      { id: "1", payBand: "B4" },
    ]);
  });

  it("is never detected as the id", async () => {
    await expect(rosterOf(["Staff No,Name", "B4,Ana"], { columns: { payBand: "Staff No" } })).rejects.toThrow(
      "no column looks like a worker id",
    );
  });
});

describe("a mapping that is given", () => {
  const mapping: Mapping = {
    columns: { id: "No", manager: "Boss" },
    managerBy: "id",
    root: "1",
    dateOrder: "dmy",
  };
  const pin = { mapping, filled: [] };

  it("replaces the rules on the head only in a full sync", () => {
    expect(mappingFor(pin, undefined)).toEqual(mapping);
    expect(mappingFor(pin, {})).toEqual({ ...mapping, root: undefined });
    expect(mappingFor(pin, {}, true)).toEqual(mapping);
  });

  it("has what another manager column names detected again", () => {
    expect(mappingFor(pin, { columns: { manager: "Boss Email" } })).toEqual({
      columns: { id: "No", manager: "Boss Email" },
      dateOrder: "dmy",
    });
  });
});

describe("an incremental file", () => {
  const first = ["id,Title,Status", "1,Buyer,Active"];

  it("may give a harmless field under another header, but not one that bears on access", async () => {
    const options = { pin: await pinOf(first), partial: true };
    expect(await recordsOf(["id,Job Title", "1,Clerk"], undefined, options)).toEqual([
      { id: "1", title: "Clerk" },
    ]);
    await expect(rosterOf(["id,Position Status", "1,Active"], undefined, options)).rejects.toThrow(
      'has "Position Status" instead',
    );
  });

  it("may give any field under Orgline's own name for it, unless that column is blank", async () => {
    const options = { pin: await pinOf(["Staff No,Last Day", "1,2029-01-31"]), partial: true };
    const columns = async (cell) =>
      (await rosterOf(["id,Termination Date", `1,${cell}`], undefined, options)).layout.columns;
    expect(await columns("2029-02-28")).toEqual({ id: "id", terminationDate: "Termination Date" });
    expect(await columns("")).toEqual({ id: "id" });
  });

  it("holds a blank status, though no other row has one", async () => {
    const [record] = await recordsOf(["id,Status", "1,"], undefined, {
      pin: await pinOf(first),
      partial: true,
    });
    expect(faultsOf(record)).toEqual(["invalid_record status"]);
  });
});

it("learns what managers are named by once someone has one", async () => {
  const header = "id,Email,Manager";
  const first = [header, "1,ana@example.com,"];
  const { pin } = await secondNight(first, [...first, "2,bo@example.com,ana@example.com"]);
  expect(pin?.mapping).toMatchObject({ columns: { manager: "Manager" }, managerBy: "email" });
});
