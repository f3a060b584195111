import { hash } from "node:crypto";
import type { ReferenceField, WorkerRecord } from "../../../mappings/record.js";
import { type PersonKey, workerIdOf } from "./directory.js";

/** What one source says of one worker at one instant, right or wrong. */
export interface Claim {
  /** The alias, `source:workerId`. */
  key: PersonKey;
  source: string;
  /** For a row with no id, its `standInId`. */
  workerId: string;
  /** The distinct rows, in an order that does not depend on the file's. */
  records: WorkerRecord[];
  /** A complete sync no longer lists the worker. The records are the last that it did list. */
  absent: boolean;
  /** Where the rows are held and other sources list the person too: the last rows that were not. */
  lastReadable?: WorkerRecord[];
  /** Where other sources list the person too, and this one has ended their employment: its last day. */
  lastDay?: string;
  /** Where the rows seem to be about someone else: the last row that named the person who has the id. */
  accepted?: WorkerRecord;
}

/** The part of a source's mapping that the verifier applies. */
export interface SourcePolicy {
  referenceField: ReferenceField;
  /** The sources in which a manager's id or name is looked for. Policies that release 1.0.0 stored have none. */
  managerSources?: string[];
  noManager: string[];
  root: string | null;
  extraRoots: "hold" | "attach";
  unresolved: "hold" | "placeholder";
  /** Tried before `referenceField`, in this order. SCIM providers name a manager in all these ways. */
  alsoBy?: ReferenceField[];
  /** The source sends people one at a time, in any order, so no run shows all of its tree. */
  pushed?: true;
}

/** Names a row that has no id by its contents. Real ids are trimmed, so none starts with a space. */
export function standInId(record: WorkerRecord): string {
  return ` ${digestOf([record])}`;
}

export function isStandIn(workerId: string): boolean {
  return workerId.startsWith(" ");
}

/**
 * When a worker id passes to a new person, whoever had it is stored under an id of their own, such as
 * `17 (former 52) `. The number is that of the run. Real ids are trimmed, so none ends with a space.
 */
export function formerIdOf(workerId: string, run: number | string): string {
  return `${givenIdOf(workerId)} (former ${run}) `;
}

export function isFormerId(workerId: string): boolean {
  return workerId.endsWith(" ");
}

/** The id that the source gave a worker. */
export function givenIdOf(workerId: string): string {
  return isFormerId(workerId) ? workerId.slice(0, workerId.lastIndexOf(" (former ")) : workerId;
}

/** The worker id that reports and reads show for a key. */
export function shownIdOf(key: PersonKey): string {
  return givenIdOf(workerIdOf(key));
}

/** 132 bits of SHA-256, which is short to store and still never collides by chance. */
export function digestOfText(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 22);
}

export function digestOf(records: WorkerRecord[]): string {
  return digestOfText(JSON.stringify(records));
}

/** Of what a row says, whichever date it says it for. */
export function digestOfRow(record: WorkerRecord): string {
  return digestOf([{ ...record, effectiveDate: undefined }]);
}
