import type { Edit } from "./edit.js";
import { ScimError } from "./error.js";
import { ALWAYS, type Filter, isEquality } from "./filter.js";
import type { MemberChange } from "./journal.js";
import { asList, memberOf } from "./json.js";
import { MEMBERS } from "./schemas.js";
import { readValue, refuseMisfit } from "./values.js";

export interface GroupEdits {
  /** Those of the group's own attributes, in order. */
  own: Edit[];
  /** No id is both added and removed, and none is removed once all are cleared. */
  members: MemberChange;
}

/** It needs no present members, so adding one to a large group costs no more than to a small one. */
export function splitGroupEdits(edits: readonly Edit[]): GroupEdits {
  const own: Edit[] = [];
  const staysById = new Map<string, boolean>();
  let cleared = false;
  for (const edit of edits) {
    if (edit.target.path[0] !== MEMBERS) {
      own.push(edit);
      continue;
    }
    const step = changeOf(edit);
    if (step.cleared) staysById.clear();
    cleared ||= step.cleared;
    for (const id of step.removed) staysById.set(id, false);
    for (const id of step.added) staysById.set(id, true);
  }
  const ids = [...staysById.keys()];
  const added = ids.filter((id) => staysById.get(id));
  const removed = cleared ? [] : ids.filter((id) => !staysById.get(id));
  return { own, members: { cleared, added, removed } };
}

const NO_CHANGE: MemberChange = { cleared: false, added: [], removed: [] };

function changeOf({ op, target: { where, part }, value }: Edit): MemberChange {
  if (part && part.name !== "value") {
    if (part.mutability !== "immutable") return NO_CHANGE;
    throw new ScimError(
      "mutability",
      `A member's ${part.name} cannot change. Add or remove the whole member.`,
    );
  }
  if (where && where !== ALWAYS) return changeOfNamed(op, idsNamedBy(where), value);

  if (op !== "remove") return { cleared: op === "replace", added: idsIn(value), removed: [] };
  // Read by the letter of the RFC, a removal that lists members would empty the group.
  return { cleared: value === undefined || value === null, added: [], removed: idsIn(value) };
}

function changeOfNamed(op: Edit["op"], named: string[], value: unknown): MemberChange {
  if (op === "remove" || (op === "replace" && value === null)) return { ...NO_CHANGE, removed: named };
  // An entry may leave out the id that the filter has already given.
  const given = entriesIn(value).filter((entry) => memberOf(entry, "value"));
  if (given.length === 0) return { ...NO_CHANGE, added: named };
  return { cleared: false, added: idsIn(given), removed: op === "replace" ? named : [] };
}

function idsNamedBy(filter: Filter): string[] {
  if (filter.kind === "or") return filter.parts.flatMap(idsNamedBy);
  if (isEquality(filter) && filter.path[0]?.name === "value" && filter.literal !== "")
    return [filter.literal];
  throw new ScimError("invalidFilter", 'Members can only be chosen by id, as in members[value eq "…"].');
}

function entriesIn(value: unknown): unknown[] {
  return asList(readValue([MEMBERS], value, refuseMisfit));
}

function idsIn(value: unknown): string[] {
  return entriesIn(value).map((entry) => {
    const id = memberOf(entry, "value");
    if (typeof id === "string" && id !== "") return id;
    throw new ScimError("invalidValue", "Each member needs its id as its value.");
  });
}
