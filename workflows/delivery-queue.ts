/** Endpoints are waited for on a queue of their own, so that they take no slot from a sync. */
export function deliveryQueueOf(taskQueue: string): string {
  return `${taskQueue}-deliveries`;
}
