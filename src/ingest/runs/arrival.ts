import { statedFields } from "../../../mappings/endings/kinds.js";
import type { Arrival } from "../../engine/claims/restate.js";
import type { Dating } from "../../engine/claims/statements.js";
import type { Transaction } from "../../platform/db/database.js";
import type { Calendar } from "../../platform/time/calendar.js";
import type { Delivery } from "./delivery.js";
import { type SyncRun, validTimeOf } from "./runs.js";
import { findNextCompleteRun } from "./supersession.js";

export async function arrivalOf(
  tx: Transaction,
  run: SyncRun,
  { layout, pin }: Delivery,
  calendar: Calendar,
): Promise<Arrival> {
  const datingOf = (dated: SyncRun): Dating => {
    const from = validTimeOf(dated);
    return { from, on: dated.effectiveAt ? calendar.dateStartingAt(from) : undefined, run: run.id };
  };
  const next = await findNextCompleteRun(tx, run);
  return {
    dating: datingOf(run),
    calendar,
    complete: run.kind === "full",
    columns: statedFields(layout),
    nextComplete: next && datingOf(next),
    ids: pin.mapping.ids,
    accessEnds: pin.mapping.accessEnds,
  };
}
