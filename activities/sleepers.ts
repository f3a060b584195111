import type { Client } from "@temporalio/client";

/** A workflow that sleeps until something is due, and looks again when it is signalled. */
export interface Sleeper {
  workflow: string;
  /** Stands in the workflow's id. */
  name: string;
  signal: string;
}

export const TIMER: Sleeper = { workflow: "keepTime", name: "timer", signal: "reset" };
export const APPROVAL: Sleeper = { workflow: "followApproval", name: "approval", signal: "wake" };
export const DUTIES: Sleeper = { workflow: "keepDuties", name: "duties", signal: "wake" };

/** The same whoever starts the workflow, so that it never runs twice. */
export function workflowIdOf(taskQueue: string, name: string, ...args: number[]): string {
  return [taskQueue, name, ...args].join("-");
}

/** Starts it if need be. */
export async function wake(
  client: Client,
  taskQueue: string,
  { workflow, name, signal }: Sleeper,
  id: number,
): Promise<void> {
  const workflowId = workflowIdOf(taskQueue, name, id);
  await client.workflow.signalWithStart(workflow, { taskQueue, workflowId, args: [id], signal });
}
