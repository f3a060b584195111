import { UnavailableError } from "../platform/errors.js";
import type { TemporalTarget } from "../platform/runtime/settings.js";

export function temporalUnreachable(
  { address, namespace }: TemporalTarget,
  cause: unknown,
): UnavailableError {
  const why = cause instanceof Error ? cause.message : String(cause);
  return new UnavailableError(
    `Cannot use the namespace "${namespace}" of Temporal at ${address}: ${why}\n` +
      "Check TEMPORAL_ADDRESS and TEMPORAL_NAMESPACE, or unset them to use the embedded server.",
  );
}

/** The caller cannot see a run to its end. The run is still on record as received, so workers take it up. */
export class UnattendedError extends UnavailableError {}
