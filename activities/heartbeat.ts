import { ApplicationFailure, CancelledFailure, Context } from "@temporalio/activity";
import { describeFailure } from "../src/platform/runtime/failure.js";

/** The SDK passes on only as many as the step's heartbeat timeout calls for. */
const HEARTBEAT_MS = 1000;

export async function withHeartbeat<T>(step: () => Promise<T>): Promise<T> {
  const context = Context.current();
  const timer = setInterval(() => context.heartbeat(), HEARTBEAT_MS);
  try {
    return await step();
  } catch (error) {
    throw withoutText(error);
  } finally {
    clearInterval(timer);
  }
}

/** The text of an error may quote a row, so the history gets only its class, code and frames. */
function withoutText(error: unknown): unknown {
  if (error instanceof ApplicationFailure || error instanceof CancelledFailure) return error;
  const { failure = "Error", code, frames = [] } = describeFailure(error as Error);
  const message = code === undefined ? failure : `${failure} ${code}`;
  const stack = [message, ...frames].join("\n");
  return Object.assign(ApplicationFailure.retryable(message, failure), { code, stack });
}
