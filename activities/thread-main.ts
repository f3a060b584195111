// What runs in a `StepThread`.

import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { openDatabase } from "../src/platform/db/database.js";
import type { ThreadMessage } from "./step-thread.js";
import type { StepRequest } from "./steps.js";
import { stepsOn } from "./steps.js";

const port = parentPort as MessagePort;
const tell = (message: ThreadMessage): void => port.postMessage(message);
const takeStep = stepsOn(await openDatabase(workerData));

port.on("message", (request: StepRequest) => {
  takeStep(request, (progress) => tell({ progress })).then(
    (isDone) => tell({ isDone }),
    ({ name, message, stack, code }) => tell({ error: { name, message, stack, code } }),
  );
});
