import { givenNameFirst } from "../../../mappings/managers/names.js";
import type { Directory, PersonKey } from "./directory.js";
import { isAboutLink, type Override, type OverrideEnd, type Overrides } from "./overrides.js";
import type { References } from "./references.js";
import { canManage, type Worker } from "./worker.js";

interface Context {
  workers: Map<PersonKey, Worker>;
  references: References;
  published: Directory;
}

/** Marks the roots and gives the managers that operators chose, and ends overrides that are spent. */
export function applyManualLinks(overrides: Overrides, context: Context): Map<Worker, Worker | null> {
  const managers = new Map<Worker, Worker | null>();
  for (const override of overrides.inForce()) {
    const worker = context.workers.get(override.worker);
    if (!worker || !isAboutLink(override)) continue;
    const end = endOf(override, worker, context);
    const manager = context.workers.get(override.value);
    if (end) overrides.end(override, end, worker, manager);
    else if (override.kind === "root") worker.namedRoot = "operator";
    else managers.set(worker, manager ?? null);
    if (!end && override.sa === worker.sa) worker.underGuest = manager;
    worker.linkedByHand ||= !end;
  }
  return managers;
}

function endOf(override: Override, worker: Worker, context: Context): OverrideEnd | undefined {
  if (!worker.employed) return "lapsed";

  const chosen = override.kind === "manager" ? context.workers.get(override.value) : undefined;
  // A root must be in their SA, and only a link to nobody needs nobody to be there.
  const standsAlone = override.value === (override.kind === "root" ? worker.sa : "");
  const stands = chosen ? canManage(chosen, worker, context.published) : standsAlone;
  if (!stands) return "lapsed";

  // An operator is never overruled by a log-in.
  if (worker.reading.kind !== "readable" || worker.linkedByLogin) return undefined;
  const reference = worker.reading.record.manager ?? "";
  if (reference === override.against) return undefined;
  // Release 1.0.0 stored `Ruiz, Ana` as `Ana Ruiz`.
  if (worker.policy.managerSources && givenNameFirst(reference) === override.against) return undefined;
  const match = context.references.managerOf(worker);
  const agrees = chosen ? match.kind === "found" && match.worker === chosen : match.kind === "none";
  return agrees ? "agreed" : "overruled";
}
