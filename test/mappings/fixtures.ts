import { parseConfig } from "../../mappings/config-file.js";
import type { Pin } from "../../mappings/pin.js";
import { type ReadOptions, readRoster } from "../../mappings/read-roster.js";
import type { WorkerRecord } from "../../mappings/record.js";
import type { Layout, Roster } from "../../mappings/roster.js";
import { type Mapping, mappingSchema } from "../../mappings/schema.js";
import { payloadOf } from "../connectors/fixtures.js";

export function mappingOf(yaml: string): Mapping {
  return parseConfig("mapping.yaml", yaml, mappingSchema, "mapping");
}

export function rosterOf(lines: string[], mapping?: Mapping, options?: ReadOptions): Promise<Roster> {
  return readRoster(payloadOf(`${lines.join("\n")}\n`), mapping, options);
}

export async function layoutOf(lines: string[], mapping?: Mapping, options?: ReadOptions): Promise<Layout> {
  return (await rosterOf(lines, mapping, options)).layout;
}

/** As a source would store it. */
export async function pinOf(lines: string[], mapping?: Mapping, options?: ReadOptions): Promise<Pin> {
  return JSON.parse(JSON.stringify((await rosterOf(lines, mapping, options)).pin));
}

export async function recordsOf(
  lines: string[],
  mapping?: Mapping,
  options?: ReadOptions,
): Promise<WorkerRecord[]> {
  return (await rosterOf(lines, mapping, options)).rows.map((row) => row.record);
}

/** The records of a file with ids and one more column. */
export function columnOf(header: string, cells: string[], mapping?: Mapping): Promise<WorkerRecord[]> {
  return recordsOf([`id;${header}`, ...cells.map((cell, index) => `${index + 1};${cell}`)], mapping);
}

export function faultsOf(record: WorkerRecord | undefined): string[] {
  return (record?.faults ?? []).map((fault) => `${fault.code} ${fault.field}`);
}
