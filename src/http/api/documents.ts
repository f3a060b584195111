import { z } from "zod";

// Parts that several answers share. They describe what is sent, and check nothing.

/** A `Date` in the handler, and ISO 8601 text once it is sent. */
export const timestamp = z.date();

export const fieldValue = z.union([z.string(), z.number()]).nullable();

export const fieldChange = z.object({ field: z.string(), from: fieldValue, to: fieldValue });

export const finding = z.object({
  id: z.string(),
  code: z.string(),
  severity: z.enum(["error", "warning"]),
  workers: z.array(z.string()),
  lines: z.array(z.number()),
  files: z.array(z.object({ source: z.string(), name: z.string(), lines: z.array(z.number()) })).optional(),
  waiting: z.number().describe("How many people it holds up"),
  message: z.string(),
  remedy: z.string(),
  sa: z.string().nullable(),
  fixes: z.array(z.object({ label: z.string(), decision: z.looseObject({ kind: z.string() }) })),
  periods: z.array(z.object({ from: z.string(), to: z.string().nullable() })).optional(),
});

export const auditEntry = z.object({
  at: timestamp,
  actor: z.string(),
  action: z.string(),
  reason: z.string().nullable(),
  details: z.record(z.string(), z.unknown()),
});

export const counts = z.object({
  published: z.number(),
  held: z.number(),
  waiting: z.number(),
  added: z.number(),
  changed: z.number(),
  removed: z.number(),
  upcoming: z.number(),
  scheduled: z.number(),
});

export const report = z.object({
  status: z.string(),
  runId: z.string().optional(),
  rows: z.number().optional(),
  layout: z.unknown().optional().describe("How the file was read"),
  changes: z.unknown().optional().describe("Only in a dry run: who would join, move, change and leave"),
  counts,
  findings: z.array(finding),
  notes: z.array(z.string()),
});
