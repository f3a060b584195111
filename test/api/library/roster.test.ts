import { expect, test } from "vitest";
import { checkRoster, InputError, verifyPeople } from "../../../src/api/library/index.js";

test("a file is checked from its path or its content, with a mapping as an object or a file", async () => {
  const mapped = await checkRoster("examples/sales-roles.csv", "examples/sales-roles.yaml");
  const given = await checkRoster(
    { name: "staff.csv", content: "No;Boss\n1;\n2;2\n" },
    { columns: { id: "No", manager: "Boss" }, root: "1" },
  );

  expect(mapped.layout.columns.role).toBe("Sales Role");
  expect(given.findings).toMatchObject([{ code: "self_management", workers: ["2"], lines: [3] }]);
});

test("people in memory give their findings, and the tree that is left", async () => {
  const { findings, members, counts } = await verifyPeople([
    { id: 1, name: "Maren Holt", manager: null },
    { id: 2, manager: 1, hireDate: "2020-01-06" },
    { id: 3, manager: 4 },
    { id: 4, manager: 3 },
    { id: 5, manager: 4 },
  ]);

  expect(findings).toMatchObject([{ code: "cycle", workers: ["3", "4"], lines: [3, 4], waiting: 1 }]);
  expect(counts).toMatchObject({ published: 2, held: 2, waiting: 1 });
  expect(members).toEqual([
    { sa: "default", workerId: "1", managerWorkerId: null },
    { sa: "default", workerId: "2", managerWorkerId: "1" },
  ]);
});

test.each([
  [() => checkRoster("absent.csv"), "absent.csv does not exist"],
  [() => checkRoster("examples/roster.csv", { dateOrder: "dym" }), "mapping.dateOrder must be one of"],
  [() => verifyPeople([]), "Nobody in the list has an id"],
  [() => verifyPeople([{ id: 1, manger: 2 }]), 'has the unknown key "manger". Did you mean "manager"?'],
])("bad input is refused with an InputError: %#", async (call, message) => {
  const error = await call().catch((thrown) => thrown);

  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
});
