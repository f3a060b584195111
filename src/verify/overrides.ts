import type { WorkerRecord } from "../../mappings/record.js";
import { type Claim, digestOf } from "./claim.js";
import type { PersonKey } from "./directory.js";
import { createFinding, type Finding } from "./finding.js";
import { groupBy } from "./graph.js";
import { slotOf } from "./reading.js";
import { labelOf } from "./wording.js";

/** A claim by the source `manual`, which outranks the feed until the feed changes its mind. */
export interface Override {
  id: number;
  worker: PersonKey;
  kind: "manager" | "root" | "row";
  /** The manager's key, the SA's name, or the digest of the chosen row. */
  value: string;
  /** What the source said when the override was made: its manager reference, or its rows' digest. */
  against: string;
}

/** `lapsed`: someone whom the override names has left. */
export type OverrideEnd = "agreed" | "overruled" | "lapsed";

/** The overrides in force during one verification, and what became of those that ended. */
export class Overrides {
  readonly ended = new Map<Override, OverrideEnd>();
  readonly conflicts: Finding[] = [];
  readonly #byWorker: Map<PersonKey, Override[]>;

  constructor(overrides: readonly Override[]) {
    this.#byWorker = groupBy(overrides, (override) => override.worker);
  }

  inForce(): Override[] {
    return [...this.#byWorker.values()].flat().filter((override) => !this.ended.has(override));
  }

  end(override: Override, how: OverrideEnd, who: { workerId: string; name?: string }): void {
    this.ended.set(override, how);
    if (how === "overruled") this.conflicts.push(conflictFinding(override, labelOf(who)));
  }

  /** A claim's rows, less those that lost to a row which an operator picked. */
  pickRows(key: PersonKey, claim: Claim): WorkerRecord[] {
    let records = claim.records;
    for (const override of this.#byWorker.get(key) ?? []) {
      if (override.kind !== "row" || this.ended.has(override)) continue;
      const picked = records.find((record) => digestOf([record]) === override.value);
      const rivals = records.filter(
        (record) => picked && record !== picked && slotOf(record) === slotOf(picked),
      );
      if (digestOf(claim.records) === override.against) {
        records = records.filter((record) => !rivals.includes(record));
      } else {
        const who = { workerId: claim.workerId, name: records[0]?.name };
        this.end(override, picked && rivals.length === 0 ? "agreed" : "overruled", who);
      }
    }
    return records;
  }
}

function conflictFinding(override: Override, who: string): Finding {
  const what = override.kind === "row" ? "rows" : "manager";
  return createFinding({
    code: "override_conflict",
    subject: String(override.id),
    workers: [override.worker],
    message: `The source has changed the ${what} of ${who} since override o_${override.id}, so the source wins.`,
    remedy: "If the source is wrong again, correct it there.",
  });
}
