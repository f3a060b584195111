import { type ActivityOptions, proxyActivities, workflowInfo } from "@temporalio/workflow";
import { queuesOf } from "./queues.js";

export const TRIED_FOR_EVER = {
  startToCloseTimeout: "2 hours",
  // How long it is until the step of a lost worker goes to another.
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "30 seconds" },
} satisfies ActivityOptions;

/** For a step that others may be waiting behind. Its job stays in the outbox, and comes again after them. */
export const TRIED_BRIEFLY = { ...TRIED_FOR_EVER, retry: { maximumAttempts: 3 } } satisfies ActivityOptions;

export function stepsOn<Steps extends object>(
  queue: keyof ReturnType<typeof queuesOf>,
  options: ActivityOptions,
) {
  return proxyActivities<Steps>({ ...options, taskQueue: queuesOf(workflowInfo().taskQueue)[queue] });
}
