import type { Client } from "@temporalio/client";

export function timerIdOf(taskQueue: string, tenantId: number): string {
  return `${taskQueue}-timer-${tenantId}`;
}

/** Has a tenant's `keepTime` workflow look again at what is next due, starting it if need be. */
export async function resetTimer(client: Client, taskQueue: string, tenantId: number): Promise<void> {
  const workflowId = timerIdOf(taskQueue, tenantId);
  await client.workflow.signalWithStart("keepTime", {
    taskQueue,
    workflowId,
    args: [tenantId],
    signal: "reset",
  });
}
