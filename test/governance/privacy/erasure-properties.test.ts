import fc from "fast-check";
import { expect, test } from "vitest";
import { fileDatabase } from "../../support/database.js";
import { casesOf } from "../../support/depth.js";
import { TestTenant } from "../../support/tenant.js";
import { erase, placesOf, shapesOf, somebody } from "./everywhere.js";

const { database } = await fileDatabase();

test("whoever is erased from whatever history, the claims still give it", async () => {
  const roster = fc.array(
    fc.record({
      manager: fc.nat(5),
      isListed: fc.nat(4).map(Boolean),
      isRenamed: fc.nat(6).map((n) => n === 0),
    }),
    { minLength: 5, maxLength: 5 },
  );
  const property = fc.asyncProperty(
    fc.constantFrom("id", "email", "name"),
    fc.array(roster, { minLength: 1, maxLength: 3 }),
    async (managerBy, rosters) => {
      const who = somebody();
      const people = [0, 1, 2, 3, 4, 5].map((id) =>
        id === 2 ? { id, ...who } : { id, name: `Lena Kapoor${id}`, email: `p${id}@example.com` },
      );
      const lineOf = (id: number, manager?: number, suffix = "") =>
        [
          id + 10,
          people[id].name + suffix,
          people[id].email,
          manager === undefined ? "" : managerBy === "id" ? manager + 10 : people[manager][managerBy],
        ].join();
      const tenant = await TestTenant.create(database);
      const sync = (lines: string[]) =>
        tenant.sync(["id,name,email,manager", lineOf(0), ...lines], { mapping: { managerBy, root: "10" } });
      await sync([lineOf(2, 0), lineOf(3, 2)]);
      for (const rows of rosters) {
        await sync(
          rows.flatMap(({ manager, isListed, isRenamed }, index) =>
            isListed ? lineOf(index + 1, manager, isRenamed ? " Jr" : "") : [],
          ),
        );
      }
      await sync([lineOf(3, 0)]);
      const shapes = await shapesOf(tenant);

      await erase(tenant, "12");

      expect([await shapesOf(tenant), await placesOf(tenant, who.pattern)]).toEqual([shapes, []]);
      await tenant.expectSound();
    },
  );
  await fc.assert(property, { seed: 9, numRuns: casesOf(15) });
});
