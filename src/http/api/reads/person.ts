import { z } from "zod";
import { readProfile } from "../../../people/profile.js";
import { readTimeline } from "../../../people/timeline.js";
import type { App, Context } from "../../context.js";
import { fieldChange, fieldValue, timestamp } from "../documents.js";
import { asOf, knownAt } from "./query.js";

const config = { access: "viewer" } as const;
const tags = ["People"];

const params = z.object({ workerId: z.string().min(1).describe("Any of the person's worker ids") });

const alias = z.object({ source: z.string(), workerId: z.string() });

const profile = z.object({
  personId: z.string(),
  workerId: z.string(),
  previousPersonId: z.string().nullable().describe("The person who had their email before them"),
  aliases: z.array(alias),
  values: z.array(
    z.object({
      field: z.string(),
      value: fieldValue,
      source: z.string().nullable(),
      claimed: fieldValue.optional().describe("What that source says, where it is not simply the value"),
      lost: z.array(alias.extend({ value: fieldValue })),
    }),
  ),
  positions: z.array(
    z.object({
      source: z.string(),
      status: z.string(),
      positionId: z.string().optional(),
      title: z.string().optional(),
      employmentType: z.string().optional(),
      fte: z.number().optional(),
      primary: z.boolean().optional(),
    }),
  ),
});

const timelineEntry = z.object({
  validFrom: timestamp,
  scheduled: z.boolean().describe("It had not taken effect yet"),
  source: z.string().nullable(),
  runId: z.string().nullable(),
  recordedAt: timestamp.nullable(),
  changes: z.array(fieldChange),
});

const profileSchema = {
  summary: "Get a person's values, the source that won each, and the claims that lost",
  tags,
  params,
  querystring: z.strictObject({ asOf, knownAt }),
  response: { 200: profile },
};

const historySchema = {
  summary: "Get a person's timeline, with the source of each change",
  tags,
  params,
  querystring: z.strictObject({ knownAt }),
  response: { 200: z.object({ items: z.array(timelineEntry) }) },
};

export function addPersonRoutes(app: App, { database }: Context): void {
  app.get("/people/:workerId", { config, schema: profileSchema }, ({ tenant, params, query }) =>
    readProfile(database, tenant.id, params.workerId, query),
  );

  app.get(
    "/people/:workerId/history",
    { config, schema: historySchema },
    async ({ tenant, params, query }) => ({
      items: await readTimeline(database, tenant.id, params.workerId, query.knownAt),
    }),
  );
}
