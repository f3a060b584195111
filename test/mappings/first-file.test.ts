import { describe, expect, it } from "vitest";
import { columnOf, faultsOf, pinOf, recordsOf, rosterOf } from "./fixtures.js";

describe("headers and status words in other languages", () => {
  it.each([
    [
      "Personalnummer;Vorname;Nachname;E-Mail geschäftlich;Funktion;Abteilung;Kostenstelle;Vertragsart;Standort;Mitarbeiterstatus;Eintrittsdatum;Austrittsdatum",
      "Elternzeit",
      "Ausgetreten",
    ],
    [
      "N° salarié;Prénom;Nom;E-mail professionnel;Intitulé du poste;Service;Centre de coûts;Type de contrat;Lieu de travail;Statut;Date d’entrée;Date de départ",
      "Congé parental",
      "Sorti",
    ],
    [
      "Nº de empleado;Nombre;Apellidos;Correo corporativo;Puesto;Departamento;Centro de costo;Tipo de contrato;Centro de trabajo;Situación;Fecha de alta;Fecha de cese",
      "Excedencia",
      "Cesada",
    ],
    [
      "Matrícula;Nome;Sobrenome;E-mail corporativo;Função;Setor;Centro de custo;Tipo de vínculo;Local de trabalho;Situação;Data de admissão;Data de desligamento",
      "Afastada",
      "Demitido",
    ],
    [
      "Personeelsnummer;Voornaam;Achternaam;E-mailadres;Functie;Afdeling;Kostenplaats;Dienstverband;Standplaats;Status;Datum in dienst;Datum uit dienst",
      "Met verlof",
      "Uit dienst",
    ],
  ])("are read from %s", async (header, onLeave, left) => {
    const [away, gone] = await recordsOf([
      header,
      `7;Eva;Mol;eva@example.com;Buyer;Supply;C1;Fixed;Ghent;${onLeave};25.03.2019;`,
      `8;Tom;Kok;tom@example.com;Buyer;Supply;C1;Fixed;Ghent;${left};01.04.2019;30.06.2024`,
    ]);
    expect(away).toEqual({
      id: "7",
      name: "Eva Mol",
      givenName: "Eva",
      familyName: "Mol",
      email: "eva@example.com",
      title: "Buyer",
      department: "Supply",
      costCenter: "C1",
      employmentType: "Fixed",
      location: "Ghent",
      status: "on_leave",
      hireDate: "2019-03-25",
    });
    expect(gone).toMatchObject({ status: "terminated", terminationDate: "2024-06-30" });
  });
});

it("reads Date joining, and the status Future Start", async () => {
  expect(await recordsOf(["id,Date joining,Status", "1,2031-01-06,Future Start"])).toEqual([
    { id: "1", status: "pending", hireDate: "2031-01-06" },
  ]);
});

it("keeps the good address where most are not", async () => {
  const records = await columnOf("Email", [
    "eva@example.com",
    "front desk@example.com",
    "front desk@example.com",
  ]);
  expect(records[0]?.email).toBe("eva@example.com");
  expect(records.flatMap(faultsOf)).toEqual(["unreadable_value email", "unreadable_value email"]);
});

it("finds the id by the managers where every row is repeated", async () => {
  const rows = ["k1,Eva,", "k2,Tom,k1"];
  expect((await recordsOf(["Key,Name,Manager", ...rows, ...rows])).map(({ id }) => id)).toEqual([
    "k1",
    "k2",
    "k1",
    "k2",
  ]);
});

it.each([
  [["7;Eva Mol;", "8;Tom Kok;7"]],
  [["E7,Eva Mol,Manager,Active", "E8,Tom Kok,Buyer,Active"]],
  [["emol,eva@example.com,", "tkok,tom@example.com,emol"]],
])("says that the header row of %j is missing", async (lines) => {
  await expect(rosterOf(lines)).rejects.toThrow("the header row is missing");
  await expect(rosterOf(lines, undefined, { pin: await pinOf(["id,Name", "7,Eva"]) })).rejects.toThrow(
    "the header row is missing",
  );
});

it("takes NULL for a surname only beside a given name in capitals", async () => {
  const records = await recordsOf(["id,First Name,Last Name", "1,EVA,NULL", "2,Tom,NULL", "3,NULL,NULL"]);
  expect(records.map(({ name }) => name)).toEqual(["EVA NULL", "Tom", undefined]);
});
