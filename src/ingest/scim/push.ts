import { lineOf, type ResourceEntry } from "../../../connectors/scim/journal.js";
import type { JsonObject } from "../../../connectors/scim/json.js";
import { withoutPasswords } from "../../../connectors/scim/passwords.js";
import type { Transaction } from "../../platform/db/database.js";
import { encryptLine } from "../../platform/keys/scim.js";
import type { Collection } from "./resource.js";

/** A request to write, as it was sent. */
export interface Push extends Collection {
  at: Date;
  method: string;
  path: string;
  body?: unknown;
  ifMatch?: string;
}

export interface Outcome extends Pick<ResourceEntry, "id" | "members" | "deleted"> {
  document: JsonObject;
}

export function encryptedLine(push: Push, outcome: Outcome): Buffer {
  const { sourceId, keys, type, at, method, path, body } = push;
  const { id, document, members, deleted } = outcome;
  const request = { at: at.toISOString(), method, path, body: withoutPasswords(body) };
  const entry = { type: type.name, id, resource: { id, ...document }, members, deleted, request };
  return encryptLine(keys, sourceId, lineOf(entry));
}

/** Call it with the resource locked, so that its lines are in the order of its versions. */
export async function recordPush(tx: Transaction, push: Push, outcome: Outcome): Promise<void> {
  const line = encryptedLine(push, outcome);
  await tx.query("insert into pushes (source_id, encrypted) values ($1, $2)", [push.sourceId, line]);
}
