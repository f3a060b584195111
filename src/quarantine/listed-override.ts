import { formatId } from "../reports/ids.js";
import { shownIdOf } from "../verify/claim.js";
import { namesManager } from "../verify/overrides.js";
import type { StoredOverride } from "./overrides.js";

/** The shape that outside scripts rely on. */
export interface ListedOverride
  extends Pick<StoredOverride, "kind" | "actor" | "reason" | "createdAt" | "byOperation"> {
  id: string;
  workerId: string;
  managerWorkerId: string | null;
  sa: string | null;
  field: string | null;
  value: string | null;
  validFrom: Date;
}

export function listedOverride(override: StoredOverride): ListedOverride {
  const { id, worker, kind, field, value, from, actor, reason, createdAt, byOperation } = override;
  return {
    id: formatId("override", id),
    kind,
    workerId: kind === "parent" ? "" : shownIdOf(worker),
    managerWorkerId: namesManager(override) ? shownIdOf(value) : null,
    sa: kind === "root" ? value : (override.sa ?? null),
    field: field ?? null,
    value: kind === "value" || kind === "parent" ? value : null,
    validFrom: new Date(from),
    actor,
    reason,
    createdAt,
    byOperation,
  };
}
