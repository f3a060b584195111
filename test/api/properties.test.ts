import fc from "fast-check";
import { expect, test } from "vitest";
import { fileApi } from "../support/api.js";
import { casesOf } from "../support/depth.js";

const api = await fileApi();

test("no parameter or body on any route gives a 500", async () => {
  const admin = await api.client(await api.tenant("A B>A C>D D>C"));
  const { paths } = (await admin("GET", "/openapi.json")).body;
  const operations = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), operation })),
  );
  const odd = ["", "A", "f_1", "r_1", "r_99999999999", "-1", "1e99", "\0", "'", "0001-01-01", "9999-12-31"];
  const text = fc.oneof(fc.constantFrom(...odd), fc.string({ unit: "grapheme" }));

  for (const { path, method, operation } of operations) {
    const names = (operation.parameters ?? []).filter((one) => one.in === "query").map(({ name }) => name);
    const keys = Object.keys(operation.requestBody?.content["application/json"]?.schema.properties ?? {});
    const query = fc.dictionary(fc.constantFrom("limit", ...names), text, { maxKeys: 2 });
    const body = fc.dictionary(fc.constantFrom("reason", ...keys), fc.oneof(text, fc.jsonValue()));
    const property = fc.asyncProperty(text, query, body, async (id, parameters, json) => {
      const url = `${path.replace(/\{\w+\}/g, encodeURIComponent(id))}?${new URLSearchParams(parameters)}`;
      const { status } = await admin(method, url, method === "GET" ? undefined : json);
      expect(status, `${method} ${url}`).toBeLessThan(500);
    });
    await fc.assert(property, { seed: 5, numRuns: casesOf(12) });
  }
});
