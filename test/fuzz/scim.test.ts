import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { matches } from "../../connectors/scim/filter.js";
import { parseFilter } from "../../connectors/scim/parse-filter.js";
import { readPatch } from "../../connectors/scim/patch.js";
import { GROUP, USER } from "../../connectors/scim/resource-types.js";
import { changeOf } from "../../src/ingest/scim/change.js";
import { NOOR } from "../connectors/scim/examples.js";
import { filters, patches } from "./scim-messages.js";
import { Outcomes, SEARCH_TIME, search } from "./search.js";
import { unstorableIn } from "./values.js";

describe.each([USER, GROUP])("of a SCIM $name", (type) => {
  it("any filter is evaluated, or refused with a message", SEARCH_TIME, async () => {
    const outcomes = new Outcomes();
    const property = fc.asyncProperty(filters, async (text) => {
      const filter = await outcomes.attempt(() => parseFilter(type, text));
      if (filter) expect(matches(filter, NOOR)).toBeTypeOf("boolean");
    });
    await fc.assert(property, search(1000));
    expect(outcomes.balance).toBeGreaterThan(0.05);
  });

  it("any PATCH gives what is fit to store, or is refused with a message", SEARCH_TIME, async () => {
    const outcomes = new Outcomes();
    const present = { ...NOOR, displayName: "Noor" };
    const property = fc.asyncProperty(patches, async (body) => {
      const change = await outcomes.attempt(() => changeOf(type, readPatch(type, body), present));
      expect(unstorableIn(change)).toBeUndefined();
    });
    await fc.assert(property, search(600));
    expect(outcomes.balance).toBeGreaterThan(0.05);
  });
});
