import { describe, expect, test } from "vitest";
import { fieldOfHeader } from "../../mappings/detect/headers.js";
import { checked } from "./checked-links.js";
import { recordsOf, rosterOf } from "./fixtures.js";

const NAMES = ["Hana Novak", "Omar Said", "Pia Aho", "Uma Das", "Wen Tao"];
const emailOf = (name: string) => `${name.split(" ")[0]?.toLowerCase()}@example.com`;

/** The first people of NAMES, numbered from 1, each with these further cells. */
function staff(headers: string, ...cells: string[]) {
  const rows = cells.map((more, index) => `${index + 1},${NAMES[index]},${emailOf(NAMES[index])},${more}`);
  return [`Employee ID,Name,Email,${headers}`, ...rows];
}

describe("two columns that name one manager", () => {
  test("fill each other's blanks, and hold the link where they disagree", async () => {
    const cells = [",", "1,", "N/A,omar@example.com", "1,omar@example.com", "2,omar@example.com"];
    const result = await checked(staff("Manager ID,Manager Email", ...cells));

    expect(result).toMatchObject({ tree: "1 2>1 3>2 5>2", findings: ["manager_not_found 4"] });
    expect(result.messages).toEqual([
      'Uma Das (4) reports to Hana Novak (1), but the row also names "omar@example.com".',
    ]);
    expect(result.mapping.managerColumns).toEqual([{ column: "Manager Email", by: "email" }]);
  });

  test("hold it for a stranger's name, and only warn of a nickname", async () => {
    const cells = [",", "1,Hana Novak", "1,Hanni Novak", "2,Zed Quill", '2,"SAID, Omar"'];
    expect(await checked(staff("Manager ID,Manager Name", ...cells))).toMatchObject({
      tree: "1 2>1 3>1 5>2",
      findings: ["loose_match 3", "manager_not_found 4"],
    });
  });

  test("hold it where the id matches nobody, though the name does", async () => {
    const cells = [",", "1,Hana Novak", "2,Omar Said", "88,Omar Said"];
    expect((await checked(staff("Manager ID,Manager Name", ...cells))).findings).toEqual([
      "manager_not_found 4",
    ]);
  });

  test.each(["Board of Directors", "Hana Novak"])(
    "leave the head alone whose blank id has %s beside it",
    async (name) => {
      const result = await checked(
        staff("Manager ID,Manager Name", `,${name}`, "1,Hana Novak", "2,Omar Said"),
      );
      expect(result).toMatchObject({ tree: "1 2>1 3>2", findings: [] });
    },
  );

  test("are compared under any two headers", async () => {
    const result = await checked(staff("Manager ID,Supervisor ID", ",", "1,1", "1,1", "2,3", "2,2"));
    expect(result.findings).toEqual(["manager_not_found 4"]);
  });

  test("are not compared where the mapping names one", async () => {
    const lines = staff("Manager ID,Manager Email", ",", "1,", "1,omar@example.com");
    const result = await checked(lines, { columns: { manager: "Manager ID" } });
    expect(result).toMatchObject({ tree: "1 2>1 3>1", findings: [] });
  });

  test.each([
    ["repeats", ["10", "20", "30", "40", "40"]],
    ["is unique, but not borne out by the names", ["10", "20", "30", "40", "50"]],
  ])("do not take the manager's number for a position that %s", async (_, positions) => {
    const managers = [",", "Hana Novak,10", "Hana Novak,10", "Pia Aho,20", "Uma Das,30"];
    const cells = managers.map((cell, index) => `${positions[index]},${cell}`);
    const result = await checked(staff("Position ID,Manager Name,Manager ID", ...cells));

    expect(result).toMatchObject({ tree: "1 2>1 3>1 4>3 5>4", findings: [] });
    expect(result.notes.join()).toContain('"Manager ID" was not read');
  });

  test("show which of two columns of numbers the ids are", async () => {
    const cells = ["3,,", "1,3,Hana Novak", "2,1,Omar Said"];
    expect(await checked(staff("Badge Number,Manager ID,Manager Name", ...cells))).toMatchObject({
      tree: "1 2>1 3>2",
      findings: [],
      mapping: { managerBy: "Badge Number" },
    });
  });
});

test.each([
  "Manager First Name,Manager Last Name",
  "Prénom du responsable,Nom du responsable",
  "Nombre del jefe,Apellidos del jefe",
  "Vorgesetzter Vorname,Vorgesetzter Nachname",
])("a name in the columns %s is read as one", async (headers) => {
  const result = await checked(staff(headers, "N/A,N/A", "Hana,Novak", "Omar,Said"));
  expect(result).toMatchObject({ tree: "1 2>1 3>2", findings: [] });
});

test.each(["Manager's Manager", "Manager of Manager", "Supervisor's Manager"])(
  "%s is a level above the manager, and no second name for them",
  async (header) => {
    const lines = staff(`${header},Manager`, ",", ",Hana Novak", "Hana Novak,Omar Said");
    expect(await checked(lines)).toMatchObject({ tree: "1 2>1 3>2", findings: [] });
  },
);

describe("levels of managers give the nearest who is somebody else", () => {
  const [hana, omar, pia, uma] = NAMES;
  const levels = "Manager Level 1,Manager Level 2,Manager Level 3";

  test.each([
    ["Manager,Team Lead", [",", `${hana},`, `${omar},${pia}`, `${omar},${pia}`]],
    ["Supervisor,Manager", [",", `,${hana}`, `${omar},${hana}`, `${pia},${omar}`]],
    ["Team Lead,Manager ID", [",", ",1", ",2", `${pia},2`]],
    [levels, [",,", `${hana},,`, `${omar},${hana},`, `${pia},${omar},${hana}`]],
    [levels, [",,", `${hana},,`, `${hana},${omar},`, `${hana},${omar},${pia}`]],
    [
      "L1 Manager,L2 Manager,L3 Manager,L4 Manager",
      [`${hana},,,`, `${hana},${omar},,`, `${hana},${omar},${pia},`, `${hana},${omar},${pia},${uma}`],
    ],
    ["N+1,N+2", [",", "1,", "2,1", "3,2"]],
  ])("under %s: %j", async (headers, cells) => {
    const lines = staff(headers, ...cells);
    const result = await checked(lines);

    expect(result).toMatchObject({ tree: "1 2>1 3>2 4>3", findings: [] });
    expect(await recordsOf(lines, result.mapping)).toEqual(await recordsOf(lines));
  });

  test("and a level that is blank at first is read when it comes into use", async () => {
    const { pin } = await rosterOf(staff("Team Lead,Manager", ",", `,${hana}`, `,${hana}`));
    const later = await recordsOf(
      staff("Team Lead,Manager", ",", `,${hana}`, `${omar},${hana}`),
      {},
      { pin },
    );
    expect(later.map(({ manager }) => manager)).toEqual([undefined, hana, omar]);
  });

  test("but a second manager who is over nobody is left out, with a note", async () => {
    const result = await checked(staff("Manager 1,Manager 2", ",", "1,", "1,", "2,3"));
    expect(result).toMatchObject({ tree: "1 2>1 3>1 4>2", findings: [] });
    expect(result.notes.join()).toContain('"Manager 2" was not read');
  });
});

test("headers of managers are known in six languages, and others are not taken for them", () => {
  const known = [
    ...["Line Manager Employee No", "Second Level Manager", "Management Chain - Level 03", "Manager Email 2"],
    ...[
      "Personalnummer des Vorgesetzten",
      "Führungskraft E-Mail",
      "Matricule du responsable",
      "Responsable hiérarchique",
    ],
    ...["Jefe directo", "Correo del jefe", "Gestor imediato", "Nome do gestor", "E-mail leidinggevende"],
  ];
  const others = ["Manager Level", "Manager Phone", "Dotted Line Manager", "Is Manager", "Level 2", "Name"];
  expect([...known, ...others].filter((header) => fieldOfHeader(header) === "manager")).toEqual(known);
});
