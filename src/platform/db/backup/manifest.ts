// A backup is a zip file: each table in the text format of COPY, and a manifest.

import { z } from "zod";

export const MANIFEST = "manifest.json";

export const manifestSchema = z.object({
  format: z.literal(1),
  release: z.string(),
  takenAt: z.iso.datetime(),
  /** Of the key that opens its payloads and secrets. Null if none has been needed yet. */
  keyId: z.string().nullable(),
  migrations: z.array(z.string()),
  tables: z.record(z.string(), z.object({ columns: z.array(z.string()), rows: z.int(), sha256: z.string() })),
  /** The last value of each that has been used. */
  sequences: z.record(z.string(), z.int()),
});

export type Manifest = z.output<typeof manifestSchema>;

export function entryOf(table: string): string {
  return `tables/${table}.tsv`;
}
