import type { LogEntry } from "@temporalio/worker";
import { describeFailure } from "../platform/runtime/failure.js";

/** An entry of Temporal's SDK, less all that can quote a row or a secret. */
export interface WorkerLine {
  from: "worker";
  level: string;
  time: number;
  msg: string;
}

const SAFE_FACTS = ["workflowType", "workflowId", "activityType", "attempt"];

export function lineOf({ level, message, meta = {} }: Omit<LogEntry, "timestampNanos">): string {
  // The SDK puts an error's own words after a colon.
  const msg = message.replace(/[:\n].*/s, "");
  const line: WorkerLine = { from: "worker", level, time: Date.now(), msg };
  const facts = Object.fromEntries(SAFE_FACTS.map((name) => [name, meta[name]]));
  const failure = meta.error instanceof Error ? describeFailure(meta.error) : {};
  return `${JSON.stringify({ ...line, ...facts, ...failure })}\n`;
}

/** Undefined for whatever else a worker prints, such as the message of an error that ends it. */
export function parseLine(text: string): WorkerLine | undefined {
  try {
    const line = JSON.parse(text);
    return line.from === "worker" ? line : undefined;
  } catch {
    return undefined;
  }
}
