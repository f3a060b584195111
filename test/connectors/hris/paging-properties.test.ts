import fc from "fast-check";
import { expect, it } from "vitest";
import type { Page } from "../../../connectors/fetch.js";
import { casesOf, isQuick } from "../../support/depth.js";
import { staff } from "./fake-vendor.js";
import { FAKES } from "./fakes.js";
import { TestSource } from "./fetching.js";

const event = fc.record({
  what: fc.constantFrom("nothing", "delete", "hire", "both", "repeat"),
  index: fc.nat(20),
});

it.each(["gusto", "adp"] as const)(
  "%s claims everyone only if it missed nobody who was there throughout",
  async (kind) => {
    const vendor = await new FAKES[kind]().start();
    const outcomes = new Set<boolean>();
    const property = fc.asyncProperty(
      fc.integer({ min: 4, max: 9 }),
      fc.array(event, { maxLength: 3 }),
      async (count, events) => {
        vendor.setPeople(staff(count)).trouble("repeat", { times: 0 });
        const source = new TestSource(vendor);
        source.settings = { pageSize: 3 };
        if ("refreshTokens" in vendor) vendor.refreshTokens.add("s3cret-refresh-0");
        const pages: Page[] = await source.fetch({}, [], 1);
        for (const [step, { what, index }] of events.entries()) {
          if (pages.at(-1)?.end) break;
          if (what === "delete" || what === "both")
            vendor.remove(vendor.people[index % vendor.people.length]?.id ?? "");
          if (what === "hire" || what === "both") vendor.put({ id: String(100 + step) });
          if (what === "repeat") vendor.trouble("repeat");
          await source.fetch({}, pages, pages.length + 1);
        }
        const { ids, hasEveryone } = await source.sync({}, pages);
        outcomes.add(hasEveryone);
        const stayed = staff(count).flatMap(({ id }) => (vendor.person(id) ? id : []));
        if (hasEveryone) expect(ids).toEqual(expect.arrayContaining(stayed));
      },
    );
    await fc.assert(property, { seed: 6, numRuns: casesOf(15) }).finally(() => vendor.stop());
    if (!isQuick()) expect(outcomes.size).toBe(2);
  },
);
