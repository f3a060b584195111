import { shownIdOf } from "../../engine/verify/claim.js";
import { PERSON_FIELDS } from "../../engine/verify/directory.js";
import { covers, type Instant } from "../../platform/time/instant.js";
import type { Subject, Version } from "./subject.js";

export type Value = string | number | null;

export const FACT_FIELDS = [...PERSON_FIELDS, "manager", "sa"] as const;
export type FactField = (typeof FACT_FIELDS)[number];

/** A published value, with the version that holds it. */
export interface Fact {
  value: Value;
  version: Version<unknown> | undefined;
}

/** What is published of a person at an instant. `sa` is where they are at home. */
export function factsAt({ records, managers, memberships }: Subject, at: Instant): Record<FactField, Fact> {
  const record = records.find((version) => covers(version, at));
  const link = managers.find((version) => covers(version, at));
  const home = memberships.find((version) => covers(version, at) && version.value.home);
  const own = PERSON_FIELDS.map((field) => [field, { value: record?.value[field] ?? null, version: record }]);
  return {
    ...Object.fromEntries(own),
    manager: { value: link ? shownIdOf(link.value) : null, version: link },
    sa: { value: home?.value.sa ?? null, version: home },
  };
}
