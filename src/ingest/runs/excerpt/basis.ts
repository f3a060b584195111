import { isDeepStrictEqual } from "node:util";
import type { Payload } from "../../../../connectors/connector.js";
import { findLines } from "../../../directory/claims/lines.js";
import { listRestatedSince } from "../../../directory/claims/store.js";
import { countErased } from "../../../directory/persons/erasure-marks.js";
import type { Lines } from "../../../engine/claims/collect.js";
import { packageVersion } from "../../../platform/runtime/package-root.js";
import { valueAt } from "../../../platform/time/schedule.js";
import type { Reading } from "../delivery.js";
import { getPayload } from "../payloads.js";
import { mappingOfRun } from "../run-mapping.js";
import { type Staging, validTimeOf } from "../runs.js";
import { findLastCompleteRun } from "../supersession.js";

/** A published file that a run's can be compared with line by line. */
export interface Basis {
  payload: Payload;
  staging: Staging;
  lines: Lines;
  /** The workers of whom an unchanged line may still be news, or no line be an absence. */
  inDoubt: string[];
}

/** In UTF-16 and UTF-32 a byte 10 need not end a line. */
const COMPARABLE_FORMAT = /^CSV, (?!utf.?(16|32)|ucs)/i;

/** The source's last complete file, if this run would read each of its lines as that run did. */
export async function findBasis({ tx, source, run, calendar }: Reading): Promise<Basis | undefined> {
  const last = await findLastCompleteRun(tx, run.sourceId);
  const staging = last?.staging;
  if (!last || !staging || last.delivery !== "file" || !COMPARABLE_FORMAT.test(staging.layout.format))
    return undefined;
  const isReadAlike =
    staging.readBy === packageVersion() &&
    staging.timeZone === calendar.zone &&
    staging.erased === (await countErased(tx, run.tenantId)) &&
    isDeepStrictEqual(staging.pin, source.pin) &&
    // Only a whole file can show whose ids its manager column holds.
    staging.pin.mapping.managerSource !== undefined &&
    isDeepStrictEqual(mappingOfRun(source, run), staging.pin.mapping) &&
    isDeepStrictEqual(staging.policy, valueAt(source.policies, validTimeOf(run)));
  if (!isReadAlike || validTimeOf(run) < validTimeOf(last)) return undefined;

  const payload = await getPayload(tx, last.payloadId);
  const lines = await findLines(tx, last.id);
  if (payload.removedFor || payload.isRedacted || !lines?.unsure) return undefined;
  const inDoubt = lines.unsure.concat(await listRestatedSince(tx, run.sourceId, last.id));
  return { payload, staging, lines, inDoubt };
}
