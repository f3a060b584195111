import { dirname, resolve } from "node:path";
import { z } from "zod";
import { loadConfig } from "../../mappings/config-file.js";
import { oneOf, settings, text } from "../../mappings/config-schema.js";
import { loadMapping } from "../../mappings/load.js";
import { PRESET_NAMES } from "../../mappings/preset-registry.js";
import { type Mapping, mappingSchema } from "../../mappings/schema.js";

/** A mapping, or the path of one. A union would hide which key of a mapping is wrong. */
const mappingOrPath = z.unknown().transform((value, context): Mapping | string => {
  const result = (typeof value === "string" ? text : mappingSchema).safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues)
    context.issues.push({ ...issue, input: value } as z.core.$ZodRawIssue);
  return z.NEVER;
});

const sourceSchema = settings({
  kind: oneOf(["csv"]).default("csv"),
  /** The file that `sync --source` reads. */
  path: text.optional(),
  role: oneOf(["hris", "idp"]).optional(),
  idSpace: text.optional(),
  mapping: mappingOrPath.optional(),
});

/** As it is stored: with an absolute path, and the mapping itself. */
export type SourceConfig = Omit<z.output<typeof sourceSchema>, "mapping"> & { mapping?: Mapping };

/** Paths in a source file are relative to it. */
export async function loadSourceFile(file: string): Promise<SourceConfig> {
  const { path, mapping, ...config } = await loadConfig(file, sourceSchema, "source file");
  const near = (relative: string): string => resolve(dirname(file), relative);
  const isPreset = PRESET_NAMES.some((name) => name === mapping);
  return {
    ...config,
    path: path && near(path),
    mapping: typeof mapping === "string" ? await loadMapping(isPreset ? mapping : near(mapping)) : mapping,
  };
}
