import { dirname, resolve } from "node:path";
import { z } from "zod";
import { loadConfig } from "../../mappings/config-file.js";
import { oneOf, settings, text } from "../../mappings/config-schema.js";
import { loadMapping } from "../../mappings/load.js";
import { PRESET_NAMES } from "../../mappings/preset-registry.js";
import { type Mapping, mappingSchema } from "../../mappings/schema.js";
import {
  checkPull,
  pullShape,
  type SealedSecrets,
  type SecretKey,
  sealSecrets,
  withoutSecrets,
} from "./pull.js";

/** A mapping, or the path of one. The union describes it, but alone would hide which key is wrong. */
const mappingOrPath = z.preprocess(
  (value, context) => {
    const result = (typeof value === "string" ? text : mappingSchema).safeParse(value);
    for (const issue of result.error?.issues ?? [])
      context.issues.push({ ...issue, input: value } as z.core.$ZodRawIssue);
    return value;
  },
  z.union([z.string().trim().normalize("NFC"), mappingSchema]),
);

export const sourceSchema = settings({
  kind: oneOf(["csv", "scim"]).default("csv"),
  /** The file that `sync --source` reads. */
  path: text.optional(),
  role: oneOf(["hris", "idp"]).optional(),
  idSpace: text.optional(),
  mapping: mappingOrPath
    .optional()
    .describe("A mapping, the name of a preset, or the path of a mapping file"),
  ...pullShape,
}).superRefine(checkPull);

/** As it is written: paths may be relative, and the mapping may be a name. */
export type WrittenSource = z.output<typeof sourceSchema>;

/** As it is stored: with an absolute path, the mapping itself, and sealed secrets. */
export type SourceConfig = Omit<WrittenSource, "mapping" | SecretKey> &
  SealedSecrets & {
    mapping?: Mapping;
    /** Whoever named the url is not trusted with the addresses inside the network. */
    publicOnly?: true;
  };

/** Paths in a source file are relative to it. */
export async function loadSourceFile(file: string): Promise<SourceConfig> {
  return resolveSource(await loadConfig(file, sourceSchema, "source file"), dirname(file));
}

export async function resolveSource(written: WrittenSource, folder: string): Promise<SourceConfig> {
  const { path, mapping, ...config } = withoutSecrets(written);
  const near = (relative: string): string => resolve(folder, relative);
  return {
    ...config,
    ...sealSecrets(written),
    path: path && near(path),
    mapping:
      typeof mapping === "string" ? await loadMapping(isPreset(mapping) ? mapping : near(mapping)) : mapping,
  };
}

/** The first key, if any, that would have a file read from this machine. */
export function localPathKey({ path, mapping }: WrittenSource): "path" | "mapping" | undefined {
  if (path !== undefined) return "path";
  return typeof mapping === "string" && !isPreset(mapping) ? "mapping" : undefined;
}

function isPreset(mapping: string): boolean {
  return PRESET_NAMES.some((name) => name === mapping);
}
