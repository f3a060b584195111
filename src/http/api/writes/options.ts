import { z } from "zod";
import { PRESET_NAMES } from "../../../../mappings/preset-registry.js";
import { oneOf } from "../../../schema/parts.js";
import { effective } from "../fields.js";

export const DRY_RUN = "Show who would join, move and leave, and publish nothing";
export const INCREMENTAL = "Change only the people and columns in the file; nobody leaves by being absent";

export const dryRun = z.boolean().optional().describe(DRY_RUN);

export const reason = z
  .string()
  .trim()
  .min(1, "must not be blank.")
  .max(2000)
  .describe("Why, for the audit trail");

export const workerId = z
  .string()
  .min(1)
  .max(1000)
  .describe("A worker id, or source:id where two people have that id");

export const presetMapping = oneOf(PRESET_NAMES)
  .transform((preset) => ({ preset }))
  .optional()
  .describe("The name of a preset, in place of the stored mapping");

export const sourceParams = z.object({ name: z.string().describe("The name of the source") });

export const decisionOptions = z.strictObject({ reason, dryRun });
export const datedDecisionOptions = decisionOptions.extend({ effective: effective.optional() });
