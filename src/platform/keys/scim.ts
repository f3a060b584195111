// How SCIM resources and pushes are encrypted, and how a resource can still be looked up.

import { createHmac } from "node:crypto";
import { formatPath, type Path } from "../../../connectors/scim/attribute.js";
import { comparable, valueAt } from "../../../connectors/scim/filter.js";
import { asList, type JsonObject } from "../../../connectors/scim/json.js";
import { resolvePath, USER } from "../../../connectors/scim/resource-types.js";
import type { Keyring } from "./keyring.js";
import { encryptBytes, openBytes } from "./raw-bytes.js";

/**
 * What providers match users by, besides the names and ids that have columns. Equal values have equal hashes,
 * so nothing may be listed that is sensitive.
 */
const HASHED = ["emails.value", "employeeNumber", "displayName"].map(
  (name) => resolvePath(USER, name) as Path,
);

export interface EncryptedDocument {
  encrypted: Buffer;
  terms: string[];
}

export function encryptDocument(keys: Keyring, id: string, document: JsonObject): EncryptedDocument {
  const terms = HASHED.flatMap((path) => valuesAt(document, path).map((value) => hashOf(keys, path, value)));
  return {
    encrypted: encryptBytes(keys, Buffer.from(JSON.stringify(document)), `SCIM resource ${id}`),
    terms,
  };
}

export function decryptDocument(keys: Keyring, id: string, encrypted: Buffer): JsonObject {
  return JSON.parse(openBytes(keys, encrypted, `SCIM resource ${id}`).toString());
}

/** The term that a user has if this attribute has this value, as filters compare it. Undefined if it is not hashed. */
export function termOf(keys: Keyring, path: Path, value: string): string | undefined {
  return HASHED.some((one) => formatPath(one) === formatPath(path)) ? hashOf(keys, path, value) : undefined;
}

export function encryptLine(keys: Keyring, sourceId: number, line: string): Buffer {
  return encryptBytes(keys, Buffer.from(line), `SCIM push of source ${sourceId}`);
}

export function decryptLine(keys: Keyring, sourceId: number, encrypted: Buffer): string {
  return openBytes(keys, encrypted, `SCIM push of source ${sourceId}`).toString();
}

function valuesAt(document: JsonObject, path: Path): string[] {
  const attribute = path.at(-1) as Path[number];
  return asList(valueAt(document, path.slice(0, 1)))
    .flatMap((holder) => asList(valueAt(holder, path.slice(1))))
    .map((value) => comparable(attribute, value));
}

/** A bigint. Two values may share one, since whoever is found by it is then compared in the clear. */
function hashOf({ terms }: Keyring, path: Path, value: string): string {
  return String(
    createHmac("sha256", terms)
      .update(`${formatPath(path)} ${value}`)
      .digest()
      .readBigInt64BE(),
  );
}
