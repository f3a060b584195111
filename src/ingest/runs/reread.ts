import { type Delivery, type Reading, readRows } from "./delivery.js";
import { givenBy, pinOfRun } from "./run-mapping.js";
import { isScim } from "./runs.js";
import { readScim } from "./scim-roster.js";

/** Reads the whole of a run's payload as the run did, whatever its source keeps by now. */
export function rereadRun(reading: Reading): Promise<Delivery> {
  const { source, run } = reading;
  const pin = pinOfRun(source, run);
  // Only the fields that kept their last good values then can be lost, though an erasure may have emptied another.
  const read = run.staging?.layout.columns ?? {};
  const filled = run.kind === "full" ? pin.filled.filter((field) => !(field in read)) : pin.filled;
  const asThen = {
    ...reading,
    source: { ...source, pin: { ...pin, filled, filledEndings: undefined } },
    run: { ...run, ...givenBy({}) },
  };
  return isScim(run) ? readScim(asThen) : readRows(asThen, { isReread: true });
}
