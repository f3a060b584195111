import type { Pin } from "./pin.js";
import type { WorkerRecord } from "./record.js";

export interface ReadOptions {
  /** What the source keeps. Without one, this is its first file. */
  pin?: Pin;
  /** An incremental file: it may lack columns, and the managers that it names. */
  partial?: boolean;
  /** The names of the source and its tenant, for the commands that messages suggest. */
  source?: string;
  tenant?: string;
  /** The day on which the payload was captured, as `YYYY-MM-DD`. */
  today?: string;
  /** The latest that the source has said of these workers. Without it, a file in doubt is refused. */
  lastRecords?(workerIds: string[]): Promise<WorkerRecord[]>;
  onProgress?(bytesRead: number): void;
}

export function todayOf({ today }: ReadOptions): string {
  return today ?? new Date().toISOString().slice(0, 10);
}

/** The command that changes one key of the source's mapping, safe to paste into a shell. */
export function setCommand(options: ReadOptions, key: string, value: string | null): string {
  const { source = "NAME", tenant } = options;
  const quoted = (word: string): string =>
    /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
  const tenantFlag = tenant ? ` --tenant ${tenant}` : "";
  return `orgline source mapping ${source} --set ${key}=${value === null ? "null" : quoted(value)}${tenantFlag}`;
}
