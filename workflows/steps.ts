import { ActivityFailure, type ActivityOptions } from "@temporalio/workflow";

/** For steps that fail only when a worker or a server does, and whose work has been promised. */
export const TRIED_FOR_EVER = {
  startToCloseTimeout: "2 hours",
  // How long it is until the step of a lost worker goes to another.
  heartbeatTimeout: "10 seconds",
  retry: { maximumInterval: "30 seconds" },
} satisfies ActivityOptions;

/** A run that fails is on record as failed, and must not stop those behind it. */
export function passOverFailedRun(error: unknown): undefined {
  if (!(error instanceof ActivityFailure)) throw error;
}
