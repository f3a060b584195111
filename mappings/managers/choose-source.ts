// Whose ids a manager column holds: the file's own, another source's, or both.

import { groupBy } from "../../src/platform/lists.js";
import type { ReferenceField, WorkerRecord } from "../record.js";
import { isNoManagerMarker, OWN_SOURCE } from "../references.js";
import { CONVINCING_SHARE, holdersOf } from "./evidence.js";
import { Holders } from "./holders.js";

export interface Feed {
  records: readonly WorkerRecord[];
  referenceField: ReferenceField;
  noManager: readonly string[];
}

export interface OtherSource {
  name: string;
  /** It has the feed's `idSpace`, and so counts as the feed's own. */
  sharesIds: boolean;
  records: readonly WorkerRecord[];
}

/** Gives the value of `managerSource`, or nothing if the evidence leaves it open. */
export async function chooseManagerSources(
  feed: Feed,
  loadOthers: () => Promise<OtherSource[]>,
): Promise<string[] | undefined> {
  const { records, referenceField, noManager } = feed;
  if (referenceField === "email") return [OWN_SOURCE];
  const byManager = groupBy(records, ({ manager = "" }) => manager);
  const isBlank = (reference: string): boolean => isNoManagerMarker(reference, noManager);
  const unmanaged = [...byManager].flatMap(([reference, rows]) => (isBlank(reference) ? rows : []));
  const named = [...byManager.keys()].filter((reference) => !isBlank(reference));
  if (hasOwnHead(unmanaged, named, referenceField)) return [OWN_SOURCE];

  const others = await loadOthers();
  const references = named.filter((reference) => !reference.includes("@"));
  if (references.length === 0) return unmanaged.length > 0 ? [OWN_SOURCE] : undefined;
  const mates = others.filter(({ sharesIds }) => sharesIds).flatMap((source) => source.records);
  const [own, ofMates] = [holdersIn(records, referenceField), holdersIn(mates, referenceField)];
  // A row that names its own id names somebody else's, if anybody's.
  const isInside = (reference: string): boolean =>
    holdersOf(ofMates, reference).length > 0 ||
    holdersOf(own, reference).some((holder) => byManager.get(reference)?.some(({ id }) => id !== holder.id));
  const inside = references.filter(isInside);
  const outside = references.filter((reference) => !isInside(reference));

  const rivals = others
    .filter(({ sharesIds }) => !sharesIds)
    .map(({ name, records: theirs }) => {
      const holders = holdersIn(theirs, referenceField);
      const count = (some: string[]): number =>
        some.filter((one) => holdersOf(holders, one).length > 0).length;
      const overlaps = records.some((record) => holders.exactly(record[referenceField] ?? "").length > 0);
      return { name, outside: count(outside), inside: count(inside), overlaps };
    });
  const most = Math.max(0, ...rivals.map((rival) => rival.outside));
  const ownEvidence = inside.length + unmanaged.length;
  if (most === 0 || most < outside.length * CONVINCING_SHARE) {
    const couldBeAnothers = outside.length === 0 && rivals.some((rival) => rival.inside === inside.length);
    return ownEvidence > outside.length && !couldBeAnothers ? [OWN_SOURCE] : undefined;
  }

  // One stray number matches by chance. It takes most of them, or ids of another form than the file's own.
  const forms = new Set(records.map((record) => formOf(record[referenceField] ?? "")));
  const areForeign = referenceField !== "name" && outside.every((reference) => !forms.has(formOf(reference)));
  if (most <= ownEvidence && !areForeign) return undefined;
  const best = rivals.filter((rival) => rival.outside === most);
  // Nobody writes two sets of ids in one column if they overlap.
  const isAllTheirs = best.every((rival) => rival.overlaps && rival.inside === inside.length);
  const sources = best.map(({ name }) => name);
  return isAllTheirs ? sources : [OWN_SOURCE, ...sources];
}

/** A file with someone who has reports and no manager is a tree of its own, whatever else dangles. */
function hasOwnHead(unmanaged: WorkerRecord[], references: string[], field: ReferenceField): boolean {
  const [byField, byEmail] = [holdersIn(unmanaged, field), holdersIn(unmanaged, "email")];
  return (
    unmanaged.length > 0 &&
    references.some((one) => holdersOf(byField, one).length > 0 || byEmail.exactly(one).length > 0)
  );
}

function holdersIn(records: readonly WorkerRecord[], field: ReferenceField): Holders<WorkerRecord> {
  const holders = new Holders<WorkerRecord>(field);
  for (const record of records) {
    const value = record[field];
    if (value !== undefined) holders.add(value, record);
  }
  return holders;
}

/** `C-17` and `c-204` have one form, and `204` another. */
function formOf(id: string): string {
  return /\d/.test(id) ? id.toLowerCase().replace(/\d+/g, "0") : "";
}
