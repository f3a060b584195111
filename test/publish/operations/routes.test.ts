import fc from "fast-check";
import { expect, test } from "vitest";
import { readGraph } from "../../../src/directory/graph/read.js";
import { requireApproval } from "../../../src/governance/approvals/approvals.js";
import { Router } from "../../../src/governance/approvals/router.js";
import { parseId } from "../../../src/platform/ids.js";
import { fileApi } from "../../support/api.js";
import { Store } from "./store.js";

const api = await fileApi();
const ROSTER = "A B>A C>B D>C E>A F>E";

async function setUp(roster = ROSTER) {
  const store = new Store(await api.tenant(roster));
  const set = (type, subject, object?, attributes = {}) =>
    store.run("set_record", { type, subject, object, attributes });
  const submit = async (fields) =>
    parseId(
      "approval",
      (await store.run("submit_approval", { worker: "D", action: "Travel", ...fields })).result.approvalId,
    );
  const approverOf = async (id: number) =>
    (await store.read((view) => requireApproval(view, id))).approver?.workerId;
  return { store, tenant: store.tenant, set, submit, approverOf };
}

test("a request goes to the manager, the first dotted-line lead or the role's owner", async () => {
  const { store, set, submit, approverOf } = await setUp();
  const dotted = await submit({ route: "dotted_line" });
  expect(await approverOf(dotted)).toBe("C");
  await set("dotted_line", "D", "F", { priority: 2 });
  await set("dotted_line", "D", "E", { priority: 1 });
  await set("role", "auditor", undefined, { owner: "F" });

  const [managed, role] = [
    await submit({ route: "manager" }),
    await submit({ role: "auditor", until: "2090-01-01" }),
  ];

  expect(await Promise.all([managed, dotted, role].map(approverOf))).toEqual(["C", "E", "F"]);
  expect(
    await store.refusal("decide_approval", { approval: role, verdict: "approve", approver: "C" }),
  ).toContain("not_approver");
  const assigned = () => store.read((view) => readGraph(view, "role_assignment"));
  await store.run("decide_approval", { approval: role, verdict: "approve", approver: "F" });
  expect(await assigned()).toMatchObject([{ object: "auditor", to: Date.UTC(2090, 0, 1) }]);
  await store.run("decide_approval", { approval: role, verdict: "revoke", approver: "F" });
  expect(await assigned()).toEqual([]);
});

test.each([
  [{ resource: "files", route: "dotted_line" }, "invalid: route"],
  [{ role: "auditor", route: "manager" }, "invalid: route"],
  [{ route: "role_owner" }, "invalid: role"],
  [{ role: "nobodys" }, "no_manager"],
  [{ worker: "A", route: "manager" }, "no_manager"],
])("a requester cannot choose an easier approver: %j", async (fields, refusal) => {
  expect(
    await (await setUp()).store.refusal("submit_approval", { worker: "D", action: "x", ...fields }),
  ).toContain(refusal);
});

test("a role that was asked for until a time that has passed can only be rejected", async () => {
  const { store, set, submit } = await setUp();
  await set("role", "auditor", undefined, { owner: "F" });
  const approval = await submit({ role: "auditor", until: "2090-01-01" });
  await api.database.query("update approvals set role_until = now() where id = $1", [approval]);
  const decision = { approval, approver: "F" };

  expect(await store.refusal("decide_approval", { ...decision, verdict: "approve" })).toContain(
    "Reject the request.",
  );
  const { result } = await store.run("decide_approval", { ...decision, verdict: "reject" });
  expect(result.status).toBe("REJECTED");
});

test("it goes to the alternate during leave, is sent on when its approver moves or leaves, and tells of each", async () => {
  const { tenant, set, submit, approverOf } = await setUp();
  const id = await submit({ route: "manager" });
  const listOf = async (worker: string) =>
    (await (await api.person(tenant, worker))("GET", "/api/v1/approvals")).body.items.length;

  await tenant.sync(ROSTER.replace("C>B", "C>B:on_leave"));
  await set("alternate", "C", undefined, { alternate: "F" });
  expect([await approverOf(id), await listOf("F"), await listOf("B")]).toEqual(["F", 1, 0]);
  await set("alternate", "C", undefined, { alternate: "D" });
  await tenant.sync(ROSTER.replace("C>B", "C>E:on_leave"));
  await tenant.sync(ROSTER);
  await tenant.sync("A B>A D>C E>A F>E");

  const told = (await tenant.events()).flatMap(({ type, data }) =>
    type === "approval.changed" ? data.approver.workerId : [],
  );
  expect(told.join(" ")).toBe("C B F B E C B");
});

test("whoever is away, stands in or owns the role, and however far it has gone up, nobody gets their own request", async () => {
  const person = fc.record({
    manager: fc.nat(),
    status: fc.constantFrom("active", "on_leave", "on_leave", "suspended"),
    alternate: fc.nat(4),
  });
  const property = fc.asyncProperty(fc.array(person, { minLength: 5, maxLength: 5 }), async (people) => {
    const roster = people.map(
      ({ manager, status }, id) => `${id + 1}${id ? `>${(manager % id) + 1}` : ""}:${status}`,
    );
    const { store, tenant, set } = await setUp(roster.join(" "));
    for (const [id, { alternate }] of people.entries()) {
      if (alternate !== id)
        await set("alternate", String(id + 1), undefined, { alternate: String(alternate + 1) });
    }
    const members = await tenant.members();
    await store.read(async (view) => {
      const router = new Router(view);
      for (const { personId } of members) {
        for (const first of members) {
          for (const escalations of [0, 1, 2, 5]) {
            const { approverId, deciders } = await router.route(
              personId,
              { id: first.personId, alternateId: personId },
              escalations,
            );
            expect([approverId, ...deciders]).not.toContain(personId);
            expect(
              members.filter((one) => deciders.includes(one.personId) && one.status === "suspended"),
            ).toEqual([]);
            if (first.status === "active" && first.personId !== personId)
              expect(deciders[0]).toBe(first.personId);
          }
        }
      }
    });
  });
  await fc.assert(property, { seed: 2, numRuns: 12 });
});
