import type { TemporalTarget } from "../../platform/runtime/settings.js";
import { connectLazily } from "../../worker/connect.js";
import { temporalUnreachable } from "../../worker/unreachable.js";
import type { Outcome } from "./check.js";
import { ok } from "./check.js";

const ANSWER_WITHIN_MS = 5000;

export async function checkTemporal(target: TemporalTarget, isEmbedded: boolean): Promise<Outcome> {
  const { address, namespace, tls } = target;
  const connection = connectLazily(target);
  try {
    await connection.withDeadline(Date.now() + ANSWER_WITHIN_MS, () =>
      connection.workflowService.describeNamespace({ namespace }),
    );
  } catch (error) {
    throw temporalUnreachable(target, error);
  } finally {
    await connection.close();
  }
  if (isEmbedded) return ok("Embedded, with no authentication: for this machine alone.");
  return ok(`The namespace "${namespace}" at ${address}, ${tls ? "with" : "without"} TLS.`);
}
