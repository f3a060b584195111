import { expect, test } from "vitest";
import { fileConsole, HEADER, STAFF } from "./set-up.js";

const { api, visit } = await fileConsole();

const NAMES = "[role=treeitem] strong";

test("the chart opens, folds, zooms and leads to a person by keyboard", async () => {
  const tab = await visit(await api.tenant(STAFF), "/chart");
  const { keyboard } = tab.page;
  const card = tab.page.getByRole("treeitem").first();
  expect(await tab.texts(NAMES)).toEqual(["Ida Holm", "Ana Ruiz", "Zoë Ek"]);

  await tab.tabTo(/^Ida Holm Chief/);
  await keyboard.press("ArrowRight");
  await keyboard.press("ArrowRight");
  await tab.sees("Bo Berg", "[role=tree]");
  await keyboard.press("ArrowLeft");
  expect(await tab.texts(NAMES)).toEqual(["Ida Holm", "Ana Ruiz", "Zoë Ek"]);

  const width = (await card.boundingBox())?.width ?? 0;
  await keyboard.press("-");
  expect((await card.boundingBox())?.width).toBeCloseTo(width * 0.8);
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await tab.page.getByRole("heading", { name: "Zoë Ek", level: 1 }).waitFor();

  await tab.page.goBack();
  await tab.sees("Zoë Ek", "[aria-selected=true]");
  expect(tab.page.url()).toContain("person=hr%3A5");
});

test("dragging pans it, and a large team comes a page at a time", async () => {
  const reps = Array.from({ length: 70 }, (_, index) => `${100 + index},Rep ${100 + index},1,Rep,Sales`);
  const tab = await visit(await api.tenant([HEADER, STAFF[1], ...reps]), "/chart");
  const head = tab.page.getByRole("treeitem").first();
  const before = await head.boundingBox();

  await tab.page.mouse.move(1000, 600);
  await tab.page.mouse.down();
  await tab.page.mouse.move(1050, 300);
  await tab.page.mouse.up();
  expect(await head.boundingBox()).toMatchObject({ x: before.x + 50, y: before.y - 300 });

  await tab.page.getByRole("treeitem", { name: "Show 58 more" }).click();
  await tab.page.getByRole("treeitem", { name: "Show 8 more" }).waitFor();
  expect(new Set(await tab.texts(NAMES)).size).toBe(1 + 62 + 1);
});

test("search opens the chain down to a person, in their own SA", async () => {
  const tenant = await api.tenant();
  const north = ["6,Di Falk,1,Head of North,Sales,North", "7,Ed Gill,6,Rep,Sales,North"];
  await tenant.sync([`${HEADER},sa`, ...STAFF.slice(1).map((row) => `${row},`), ...north], {
    mapping: { columns: { sa: "sa" } },
  });
  const tab = await visit(tenant, "/chart");
  const account = tab.page.getByLabel("Serviced Account");

  await tab.pick("Find someone", "gill");
  await tab.sees("Ed Gill", "[aria-selected=true]");
  expect(await account.inputValue()).toBe("North");

  await account.selectOption(tenant.name);
  await tab.sees("Ida Holm", "[aria-selected=true]");
});

test("it shows the tree as of one day, as it was known on another", async () => {
  const tenant = await api.tenant();
  await tenant.sync(STAFF, { effective: "2024-01-01" });
  await tenant.sync(STAFF.with(4, "4,Cy Dahl,5,Clerk,Sales"), { effective: "2024-06-01" });
  const tab = await visit(tenant, "/chart?person=4");
  await tab.sees("Zoë Ek", "[aria-expanded=true]");

  await tab.page.getByLabel("As of").fill("2024-05-31");
  await tab.sees("Bo Berg", "[aria-expanded=true]");
  await tab.page.getByLabel("As known on").fill("2024-05-31");
  await tab.sees("This person was not in the tree then");
  expect(tab.page.url()).toContain("person=4&day=2024-05-31&knownOn=2024-05-31");

  await tab.button("Back to today").click();
  await tab.sees("Zoë Ek", "[aria-expanded=true]");
});

test("a person's page has their chain, their reports, their history and the source of each value", async () => {
  const tenant = await api.tenant();
  await tenant.sync(STAFF, { effective: "2024-01-01" });
  await tenant.sync(STAFF.with(3, "3,Bo Berg,5,Buyer,Supply"), { effective: "2024-06-01" });
  await tenant.request({ worker: "3", field: "title", value: "Senior Buyer" });
  const tab = await visit(tenant, "/person?id=hr:3");

  expect(await tab.texts(".chain a")).toEqual(["Ida Holm", "Zoë Ek", "Bo Berg"]);
  await tab.sees("Cy Dahl", "ul.people");
  expect(await tab.texts("tbody tr")).toContain("Job title Senior Buyer A decision hr says “Buyer”");
  await tab.sees("Ana Ruiz", ".timeline");
  expect((await tab.texts(".timeline li"))[1]).toMatch(
    /^1 Jun 2024 hr, in run \d+ Manager: Ana Ruiz → Zoë Ek$/,
  );
});
