import { expect, test } from "vitest";
import { fileApi } from "../../support/api.js";
import { erase, placesOf, shapesOf } from "./everywhere.js";

const api = await fileApi();

let serial = 0;
/** The whole database is searched, so each test has a surname of its own. */
const surname = () => `Vorquill${"abcdefghijklmnopqrstuvwxyz"[serial++]}ex`;

const WAYS: [way: string, headers: string, ofHead: string, ofLeaver: (family: string) => string][] = [
  ["a surname first", "Manager", '"Novak, Hana"', (family) => `"${family.toUpperCase()}, Zélia"`],
  ["an initial", "Manager", "H. Novak", (family) => `Z. ${family}`],
  ["a middle initial", "Manager", "Hana Novak", (family) => `Zelia M. ${family}`],
  ["a name and an id", "Manager", "Hana Novak (E1)", (family) => `E2 - Zelia ${family}`],
  [
    "a name and an email",
    "Manager",
    "Hana Novak <hana@example.com>",
    (family) => `Zelia ${family} <${family}@example.com>`,
  ],
  ["a distinguished name", "Manager", '"CN=Hana Novak,DC=x"', (family) => `"CN=${family}\\, Zelia,DC=x"`],
  ["two columns", "Manager First Name,Manager Last Name", "Hana,Novak", (family) => `Zelia,${family}`],
  ["an id beside a name", "Manager ID,Manager Name", "E1,Hana Novak", (family) => `E2,"${family}, Zelia"`],
  ["an id beside a nickname", "Manager ID,Manager Name", "E1,Hana Novak", (family) => `E2,Zee ${family}`],
  ["an email where the id is blank", "Manager ID,Manager Email", "E1,", (family) => `,${family}@example.com`],
];

test.each(WAYS)(
  "a manager who was named by %s is nowhere after erasure",
  async (_, headers, ofHead, ofLeaver) => {
    const family = surname();
    const top = [
      `id,name,email,${headers}`,
      `E1,Hana Novak,hana@example.com,${headers.replace(/[^,]/g, "")}`,
      `E4,Omar Said,omar@example.com,${ofHead}`,
    ];
    const report = (manager: string) => `E3,Mateo Duarte,mateo@example.com,${manager}`;
    const old = [...top, `E2,Zelia ${family},${family}@example.com,${ofHead}`, report(ofLeaver(family))];
    const tenant = await api.tenant();
    await tenant.sync(old, { effective: "2024-01-01" });
    expect(await tenant.tree()).toBe("E1 E2>E1 E3>E2 E4>E1");
    await tenant.sync([...top, report(ofHead)], { effective: "2024-06-01" });
    const shapes = await shapesOf(tenant);

    await erase(tenant, "E2");

    expect(await placesOf(tenant, new RegExp(family, "i"))).toEqual([]);
    expect(await shapesOf(tenant)).toEqual(shapes);
    await tenant.expectSound();

    await tenant.sync(old);
    expect(await placesOf(tenant, new RegExp(family, "i"))).toEqual([]);
    expect(await tenant.tree()).toBe("E1 E3>E1 E4>E1");
  },
);

test("a link that two columns disputed is still held after one of the two is erased", async () => {
  const family = surname();
  const top = ["id,name,Manager ID,Manager Name", "1,Hana Novak,,", "4,Omar Said,1,Hana Novak"];
  const tenant = await api.tenant();
  const disputed = [`3,Mateo Duarte,4,Zelia ${family}`, "5,Ines Prat,2,Omar Said"];
  await tenant.sync([...top, `2,Zelia ${family},1,Hana Novak`, ...disputed], { effective: "2024-01-01" });
  await tenant.sync([...top, "3,Mateo Duarte,4,Omar Said", "5,Ines Prat,4,Omar Said"], {
    effective: "2024-06-01",
  });

  await erase(tenant, "2");

  expect(await placesOf(tenant, new RegExp(family, "i"))).toEqual([]);
  await tenant.expectSound();
});

test("the erasure of a contractor leaves the references to HR's worker with the same id", async () => {
  const tenant = await api.tenant();
  await tenant.sync(["id,name,manager", "1,Hana Novak,", "2,Omar Said,1"], { effective: "2024-01-01" });
  const agency = { source: "agency", mapping: { managerSource: "hr" } };
  const staying = ["id,name,manager", "7,Mateo Duarte,2"];
  await tenant.sync([...staying, `2,Zelia ${surname()},1`], { ...agency, effective: "2024-02-01" });
  await tenant.sync(staying, { ...agency, effective: "2024-06-01" });

  await erase(tenant, "agency:2");

  await tenant.expectSound();
  await tenant.sync(staying, agency);
  expect([await tenant.tree(), await tenant.errors()]).toEqual(["1 2>1 7>2", []]);
});
