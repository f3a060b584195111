import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { InputError } from "../src/platform/errors.js";
import { didYouMean } from "../src/platform/schema/suggest.js";
import { PRESET_NAMES, type PresetName } from "./preset-registry.js";
import type { Mapping } from "./schema.js";

/** Loads a YAML or JSON mapping file. A preset's name gives a mapping that asks for that preset. */
export async function loadMapping(pathOrPresetName: string): Promise<Mapping> {
  const preset = PRESET_NAMES.find((name) => name === pathOrPresetName.toLowerCase());
  if (preset) return { preset };
  if (/^[\w-]+$/.test(pathOrPresetName) && !existsSync(pathOrPresetName)) {
    throw new InputError(
      `"${pathOrPresetName}" is neither a mapping file nor a preset.${didYouMean(pathOrPresetName, PRESET_NAMES)} ` +
        `The presets are ${PRESET_NAMES.join(", ")}.`,
    );
  }
  const { loadConfig, mappingSchema } = await importParser();
  return loadConfig(pathOrPresetName, mappingSchema, "mapping");
}

export async function loadPreset(name: PresetName): Promise<Mapping> {
  const { parseConfig, mappingSchema } = await importParser();
  const text = await readFile(new URL(`presets/${name}.yaml`, import.meta.url), "utf8");
  return parseConfig(name, text, mappingSchema, "mapping");
}

/** Most rosters need no mapping, and should not wait for the YAML parser to load. */
async function importParser() {
  const { loadConfig, parseConfig } = await import("./config-file.js");
  const { mappingSchema } = await import("./schema.js");
  return { loadConfig, parseConfig, mappingSchema };
}
