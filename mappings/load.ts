import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { markedEncoding } from "../connectors/file/csv/decode.js";
import { filePayload } from "../connectors/file/file-payload.js";
import { InputError } from "../src/errors.js";
import { PRESET_NAMES, type PresetName } from "./preset-registry.js";
import type { Mapping } from "./schema.js";
import { didYouMean } from "./suggest.js";

const MAX_MAPPING_BYTES = 1024 ** 2;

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
  return parse(pathOrPresetName, await readText(pathOrPresetName));
}

export async function loadPreset(name: PresetName): Promise<Mapping> {
  return parse(name, await readFile(new URL(`presets/${name}.yaml`, import.meta.url), "utf8"));
}

async function parse(name: string, text: string): Promise<Mapping> {
  const { parseMapping } = await import("./parse-mapping.js");
  return parseMapping(name, text);
}

async function readText(path: string): Promise<string> {
  const payload = await filePayload(path);
  if (payload.size > MAX_MAPPING_BYTES) {
    throw new InputError(`${path} is over 1 MiB, too large for a mapping. Check that it is not the roster.`);
  }
  const bytes = await buffer(payload.open());
  try {
    return new TextDecoder(markedEncoding(bytes)?.name, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`${path} is not UTF-8 or UTF-16 text. Save the mapping as UTF-8.`);
  }
}
