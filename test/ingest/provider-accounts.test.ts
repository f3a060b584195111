import { describe, expect, test } from "vitest";
import { readProfile } from "../../src/directory/people/profile.js";
import { fileApi } from "../support/api.js";
import { providerOf, publishBatch } from "../support/provider.js";

const api = await fileApi();

const HR = ["id,name,email,manager", "1,Ana Ruiz,ana@example.com,", "2,Bo Li,bo@example.com,1"];

async function setUp({ idSpace }: { idSpace?: string } = {}) {
  const tenant = await api.tenant();
  const provider = await providerOf(api, tenant);
  if (idSpace) {
    await tenant.request({ source: "hr", config: { kind: "csv", idSpace } });
    await tenant.request({ source: "idp", config: { kind: "scim", idSpace } });
  } else {
    const mapping = { managerSource: ["self", "hr"] };
    await tenant.request({ source: "idp", config: { kind: "scim", mapping } });
  }
  const profileOf = (worker: string) => readProfile(api.database, tenant.id, worker);
  const aliasesOf = async (worker: string) =>
    (await profileOf(worker)).aliases.map(({ source, workerId }) => `${source}:${workerId}`).sort();
  return { tenant, ...provider, profileOf, aliasesOf };
}

describe("the address of an account that is switched off", () => {
  const account = (displayName: string) => ({ displayName, emails: [{ value: "cy@example.com" }] });
  const hire = [...HR, "3,Cy Tan,cy@example.com,1"];

  async function withFormerHolder(name: string) {
    const scene = await setUp();
    await scene.tenant.sync(HR);
    const user = await scene.add("C7", "1", account(name));
    await publishBatch(scene.tenant);
    await scene.set(user, "active", false);
    await publishBatch(scene.tenant);
    return scene;
  }

  test("does not join a later hire of another name to it", async () => {
    const { tenant, aliasesOf } = await withFormerHolder("Cy Roy");

    await tenant.sync(hire);

    expect([await aliasesOf("3"), await tenant.tree()]).toEqual([["hr:3"], "1 2>1 3>1 C7>1:suspended"]);
  });

  test("still suspends someone of the same name", async () => {
    const { tenant } = await withFormerHolder("Cy Tan");

    await tenant.sync(hire);

    expect(await tenant.tree()).toBe("1 2>1 3>1:suspended");
  });

  test.each(["before", "after"])(
    "still suspends someone of another name whose source is connected %s",
    async (when) => {
      const { tenant, add } = await setUp();

      if (when === "before") await tenant.sync(hire);
      await add("C7", "1", { ...account("Cyrus Tan"), active: false });
      await publishBatch(tenant);
      await tenant.sync(hire);

      expect(await tenant.tree()).toBe("1 2>1 3>1:suspended");
    },
  );

  test.each([
    ["2020-01-01", ["hr:3", "idp:C7"]],
    ["2071-01-01", ["hr:3"]],
  ])("goes by the hire date, such as %s, where there is one", async (hired, aliases) => {
    const { tenant, aliasesOf } = await withFormerHolder("Cy Roy");

    await tenant.sync(["id,name,email,manager,hire date", `3,Cy Tan,cy@example.com,1,${hired}`], {
      incremental: true,
    });

    expect(await aliasesOf("hr:3")).toEqual(aliases);
  });

  test("stays a shared mailbox where another account had it all along", async () => {
    const { tenant, add, set, aliasesOf } = await setUp();
    await tenant.sync(hire);
    const [user] = [await add("C7", "1", account("Cy Tan")), await add("D8", "1", account("Di Oak"))];
    await publishBatch(tenant);

    await set(user, "active", false);
    await publishBatch(tenant);

    expect(await aliasesOf("3")).toEqual(["hr:3"]);
  });

  test("passes to a new account, which joins its own holder and knows the previous one", async () => {
    const { tenant, add, set, aliasesOf, profileOf } = await withFormerHolder("Cy Roy");
    await tenant.sync(hire);

    const user = await add("C8", "1", account("Cy Tan"));
    await publishBatch(tenant);
    await set(user, "active", false);
    await publishBatch(tenant);

    expect(await aliasesOf("3")).toEqual(["hr:3", "idp:C8"]);
    expect((await profileOf("3")).previousPersonId).toBe((await profileOf("C7")).personId);
    expect(await tenant.tree()).toBe("1 2>1 3>1:suspended C7>1:suspended");
    await tenant.expectSound();
  });
});

describe("in a shared id space, an account's externalId", () => {
  const bo = { externalId: "2", userName: "bo", displayName: "Bo Li" };

  test.each(["before", "after"])("joins it to the worker of that id, who is listed %s it", async (when) => {
    const { tenant, add, aliasesOf } = await setUp({ idSpace: "staff" });

    if (when === "before") await tenant.sync(HR);
    await add("E2", "1", bo);
    await publishBatch(tenant);
    await tenant.sync(HR);

    expect([await aliasesOf("2"), await tenant.tree()]).toEqual([["hr:2", "idp:E2"], "1 2>1"]);
    await tenant.expectSound();
  });

  test.each([
    ["its employee number is another worker's", [["1", bo]]],
    ["its email is another", [["E2", { ...bo, userName: "di@example.com" }]]],
    ["it has neither an email nor a name", [["E2", { ...bo, displayName: undefined }]]],
    ["it has no email, and another name", [["E2", { ...bo, displayName: "Di Oak" }]]],
    [
      "that worker has an account already",
      [
        ["2", { userName: "bo.li" }],
        ["E2", bo],
      ],
    ],
    [
      "two accounts have it",
      [
        ["E2", bo],
        ["E3", { ...bo, userName: "bo.li" }],
      ],
    ],
  ])("joins nobody where %s", async (_, accounts) => {
    const { tenant, add, aliasesOf } = await setUp({ idSpace: "staff" });
    await tenant.sync(HR);

    for (const [id, more] of accounts) await add(id, undefined, more);
    await publishBatch(tenant);

    expect((await aliasesOf("hr:2")).filter((alias) => !alias.endsWith(":2"))).toEqual([]);
  });

  test("means nothing outside one", async () => {
    const { tenant, add, aliasesOf } = await setUp();
    await tenant.sync(HR);

    await add("E2", "1", bo);
    await publishBatch(tenant);

    expect(await aliasesOf("2")).toEqual(["hr:2"]);
  });
});

test("a suspension by HR frees no address", async () => {
  const { tenant, add, aliasesOf, profileOf } = await setUp();
  const sync = (...rows: string[]) =>
    tenant.sync(["id,name,email,manager,status", "1,Ana Ruiz,ana@example.com,,active", ...rows]);
  await sync("2,Bo Li,desk@example.com,1,active");
  await sync("2,Bo Li,desk@example.com,1,suspended", "3,Cy Tan,desk@example.com,1,active");

  await add("B2", "1", { displayName: "Bo Li", emails: [{ value: "desk@example.com" }] });
  await publishBatch(tenant);

  expect([await aliasesOf("3"), (await profileOf("3")).previousPersonId]).toEqual([["hr:3"], null]);
});
