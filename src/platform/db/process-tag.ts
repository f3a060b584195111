import { randomBytes } from "node:crypto";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "orgline process tag";

/** Ends the `application_name` of every connection of this process. Its threads inherit it, and its children do not. */
export const PROCESS_TAG = String(
  getEnvironmentData(KEY) ?? `orgline-${process.pid}-${randomBytes(6).toString("hex")}`,
);

setEnvironmentData(KEY, PROCESS_TAG);
