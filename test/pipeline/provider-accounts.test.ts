import { describe, expect, test } from "vitest";
import { readProfile } from "../../src/people/profile.js";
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

  test("still suspends someone who was there before, under whatever name", async () => {
    const { tenant, add } = await setUp();
    await tenant.sync(hire);

    await add("C7", "1", { ...account("Cyrus Tan"), active: false });
    await publishBatch(tenant);

    expect(await tenant.tree()).toBe("1 2>1 3>1:suspended");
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
  const bo = { externalId: "2", userName: "bo" };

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
