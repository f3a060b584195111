import { applyEdits, type Edit } from "../../../connectors/scim/edit.js";
import { ScimError } from "../../../connectors/scim/error.js";
import type { MemberChange } from "../../../connectors/scim/journal.js";
import { asList, isObject, type JsonObject } from "../../../connectors/scim/json.js";
import { splitGroupEdits } from "../../../connectors/scim/member-edits.js";
import { GROUP, type ResourceType } from "../../../connectors/scim/resource-types.js";
import { MEMBERS } from "../../../connectors/scim/schemas.js";
import { readValue, withoutEmpty } from "../../../connectors/scim/values.js";
import { type Row, requireKey, rowOf } from "./row.js";

/** What a write comes to. */
export interface Change {
  row: Row;
  isPatch: boolean;
  /** Only a group has these. */
  members?: MemberChange;
  /** What was said of members besides their ids. */
  extras: Map<string, JsonObject>;
}

/** With no `present` document, the edits describe the whole resource. */
export function changeOf(type: ResourceType, edits: readonly Edit[], present?: JsonObject): Change {
  const isPatch = present !== undefined;
  if (type !== GROUP) return { row: editedRow(type, edits, present), isPatch, extras: new Map() };

  const { own, members } = splitGroupEdits(edits);
  for (const id of members.added) requireKey("The value of a member", id);
  return {
    row: editedRow(type, own, present),
    isPatch,
    members: present ? members : { cleared: true, added: members.added, removed: [] },
    extras: extrasIn(edits),
  };
}

/**
 * Only a write that says so switches a user on again. After a PUT that leaves `active` out, it reads as false.
 * A PATCH can remove the attribute, as RFC 7644 asks, and the user is still off.
 */
export function keepingOff(type: ResourceType, { row, isPatch }: Change, wasOff: boolean): Row {
  if (!wasOff || row.active !== null) return row;
  return isPatch ? { ...row, active: false } : rowOf(type, { ...row.document, active: false });
}

function editedRow(type: ResourceType, edits: readonly Edit[], present?: JsonObject): Row {
  const document = applyEdits(present ?? {}, edits);
  // RFC 7644, 3.5.2.2 gives this case another scimType than a POST or a PUT that leaves the name out.
  if (present && document[type.nameAttribute] === undefined) {
    throw new ScimError("mutability", `${type.nameAttribute} is required, so it cannot be removed.`);
  }
  return rowOf(type, document);
}

function extrasIn(edits: readonly Edit[]): Map<string, JsonObject> {
  const entries = edits
    .filter(({ op, target }) => op !== "remove" && target.path[0] === MEMBERS && !target.part)
    .flatMap(({ value }) => asList(withoutEmpty(readValue([MEMBERS], value, () => null))))
    .filter(isObject);
  return new Map(entries.map(({ value, ...extra }) => [String(value), extra]));
}
