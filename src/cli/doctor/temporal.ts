import type { TemporalTarget } from "../../platform/runtime/settings.js";
import { requireTemporal } from "../../worker/connect.js";
import type { Outcome } from "./check.js";
import { ok } from "./check.js";

const ANSWER_WITHIN_MS = 5000;

export async function checkTemporal(target: TemporalTarget, isEmbedded: boolean): Promise<Outcome> {
  const { address, namespace, tls } = target;
  await requireTemporal(target, ANSWER_WITHIN_MS);
  if (isEmbedded) return ok("Embedded, with no authentication: for this machine alone.");
  return ok(`The namespace "${namespace}" at ${address}, ${tls ? "with" : "without"} TLS.`);
}
