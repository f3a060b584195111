import { Context } from "@temporalio/activity";
import type { OnProgress, Progress } from "../src/ingest/runs/progress.js";
import { withoutText } from "./failures.js";

export type Step<T> = (onProgress: OnProgress) => Promise<T>;

const HEARTBEAT_MS = 1000;

export async function withHeartbeat<T>(step: Step<T>): Promise<T> {
  const context = Context.current();
  let latest: Progress | undefined;
  const timer = setInterval(() => context.heartbeat(latest), HEARTBEAT_MS);
  try {
    return await step((progress) => {
      latest = progress;
      context.heartbeat(progress);
    });
  } catch (error) {
    throw withoutText(error);
  } finally {
    clearInterval(timer);
  }
}
