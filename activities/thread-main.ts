// What runs in each thread of `stepsInThreads`.

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { openDatabase } from "../src/platform/db/database.js";
import { STEPS, type StepName } from "./steps.js";
import type { ThreadMessage } from "./threads.js";

const port = parentPort as MessagePort;
const tell = (message: ThreadMessage): void => port.postMessage(message);
const database = await openDatabase(workerData);

port.on("message", ({ name, id }: { name: StepName; id: number }) => {
  STEPS[name](database, id, (progress) => tell({ progress })).then(
    () => tell({}),
    ({ name, message, stack, code }) => tell({ error: { name, message, stack, code } }),
  );
});
