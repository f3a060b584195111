import { UnavailableError } from "../errors.js";
import type { TemporalTarget } from "../runtime/settings.js";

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
