import { z } from "zod";
import type { Member, MemberKey, MemberQuery } from "../../../directory/people/members.js";
import { exportMember, keyOfMember, readMembers } from "../../../directory/people/members.js";
import { exportOutline, outlineOf } from "../../../directory/people/outline.js";
import { redactMembers } from "../../../governance/visibility/redaction.js";
import { readDifference } from "../../../quarantine/reports/difference.js";
import type { App, Context } from "../../context.js";
import { pageQuery, pageSchema, readPage } from "../../paging.js";
import { movement } from "../documents.js";
import { asOf, knownAt, moment } from "../fields.js";
import type { Asker } from "../visibility.js";
import { visibilityOf } from "../visibility.js";
import { storable } from "./cursor-keys.js";

const config = { access: "member" } as const;
const tags = ["People"];

const sa = z.string().min(1).optional().describe("Only this Serviced Account");

const member = z.object({
  sa: z.string(),
  personId: z.string(),
  workerId: z.string(),
  name: z.string().nullable(),
  email: z.string().nullable(),
  title: z.string().nullable(),
  department: z.string().nullable(),
  status: z.enum(["active", "on_leave", "suspended"]),
  hireDate: z.string().nullable(),
  managerWorkerId: z.string().nullable(),
  source: z.string().describe("Whose worker id they go by"),
  managerPersonId: z.string().nullable(),
});

const movements = z.array(movement);

const memberKey = { schema: z.tuple([storable, storable, z.int32(), z.guid()]), of: keyOfMember };

const peopleSchema = {
  summary: "List the published members, by SA and worker id",
  tags,
  querystring: z.strictObject({ sa, asOf, knownAt, ...pageQuery }),
  response: { 200: pageSchema(member) },
};

const treeSchema = {
  summary: "Get the whole tree as a flat list, every manager before their team",
  tags,
  querystring: z.strictObject({
    sa,
    asOf,
    knownAt,
    depth: z
      .string()
      .regex(/^\d{1,9}$/, "Give a whole number.")
      .transform(Number)
      .optional()
      .describe("How many levels to give below each root"),
  }),
  response: { 200: z.object({ items: z.array(member.extend({ depth: z.number() })) }) },
};

const diffSchema = {
  summary: "Get who joined, moved, changed and left between two times",
  tags,
  querystring: z.strictObject({ from: moment, to: asOf, sa, knownAt }),
  response: {
    200: z.object({ joiners: movements, movers: movements, updated: movements, leavers: movements }),
  },
};

export function addMemberRoutes(app: App, { database }: Context): void {
  async function readSeen(
    request: Asker & { query: MemberQuery },
    page?: { limit: number; after?: MemberKey },
  ): Promise<Member[]> {
    const visibility = await visibilityOf(database, request, request.query);
    const query = { ...request.query, among: visibility.circle?.people };
    return redactMembers(visibility, await readMembers(database, request.tenant.id, query, page));
  }

  app.get("/people", { config, schema: peopleSchema }, async (request) => {
    const page = await readPage(
      (limit, after) => readSeen(request, { limit, after }),
      memberKey,
      request.query,
    );
    return { ...page, items: page.items.map(exportMember) };
  });

  // In one answer, because depths read from two states of the tree would not fit together.
  app.get("/tree", { config, schema: treeSchema }, async (request) => {
    return { items: exportOutline(outlineOf(await readSeen(request)), request.query.depth) };
  });

  app.get("/diff", { config: { access: "viewer" }, schema: diffSchema }, ({ tenant, query }) =>
    readDifference(database, tenant.id, query),
  );
}
