import { z } from "zod";
import { readCardsByWorker } from "../../../people/cards.js";
import { readChain, readReports } from "../../../people/chart.js";
import { searchPeople } from "../../../people/search.js";
import { withViewpoint } from "../../../people/viewpoint.js";
import type { App, Context } from "../../context.js";
import { pageQuery, pageSchema, readPage } from "../../paging.js";
import { card } from "../documents.js";
import { asOf, knownAt, nameKey } from "./query.js";

const config = { access: "viewer" } as const;
const tags = ["People"];

const node = card.extend({
  reports: z.number().describe("How many report to them directly"),
  heldBy: z
    .array(z.object({ id: z.string(), code: z.string() }))
    .describe("The errors that now hold their link or their record"),
});

const place = {
  person: z.string().min(1).optional().describe("A worker id, or source:id. The default is the head"),
  sa: z.string().min(1).optional().describe("The default is the person's home, or the first SA with a head"),
  asOf,
  knownAt,
};

const chainSchema = {
  summary: "Get a person and up to 49 managers above them, from the top down",
  tags,
  querystring: z.strictObject(place),
  response: { 200: z.object({ sa: z.string().nullable(), chain: z.array(node), isCut: z.boolean() }) },
};

const reportsSchema = {
  summary: "List a person's direct reports, by name",
  tags,
  querystring: z.strictObject({ ...place, ...pageQuery }),
  response: { 200: pageSchema(node) },
};

const searchSchema = {
  summary: "Find people by worker id, name, email or title, in the tree or not",
  tags,
  querystring: z.strictObject({
    q: z.string().trim().min(1).max(100),
    limit: z.coerce.number().int().min(1).max(100).default(10),
    asOf,
    knownAt,
  }),
  response: { 200: z.object({ items: z.array(card.extend({ isMember: z.boolean() })) }) },
};

const worker = z.string().min(1);
const cardsSchema = {
  summary: "Get the people who have these worker ids",
  tags,
  querystring: z.strictObject({ worker: z.union([worker, z.array(worker).max(200)]) }),
  response: { 200: z.object({ items: z.array(card) }) },
};

export function addChartRoutes(app: App, { database }: Context): void {
  app.get("/chart/chain", { config, schema: chainSchema }, ({ tenant, query }) =>
    withViewpoint(database, tenant.id, query, (view) => readChain(view, query)),
  );

  app.get("/chart/reports", { config, schema: reportsSchema }, ({ tenant, query }) =>
    withViewpoint(database, tenant.id, query, (view) =>
      readPage((limit, after) => readReports(view, query, { limit, after }), nameKey, query),
    ),
  );

  app.get("/search", { config, schema: searchSchema }, ({ tenant, query }) =>
    withViewpoint(database, tenant.id, query, async (view) => ({
      items: await searchPeople(view, query.q, query.limit),
    })),
  );

  app.get("/cards", { config, schema: cardsSchema }, ({ tenant, query }) =>
    withViewpoint(database, tenant.id, {}, async (view) => ({
      items: await readCardsByWorker(view, [query.worker].flat()),
    })),
  );
}
