import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { openLine } from "../../platform/db/database.js";
import { lineOf } from "../log-line.js";
import { Liveness } from "./liveness.js";

const BEAT_EVERY_MS = 1000;

const liveness = new Liveness(openLine(workerData));

async function beat(): Promise<void> {
  // A beat that PostgreSQL did not take counts against nobody.
  for (const tag of await liveness.beat().catch(() => [])) {
    const message = `${tag} shows no sign of life, so its connections were ended`;
    process.stderr.write(lineOf({ level: "WARN", message }));
  }
}

await beat();
parentPort?.postMessage("beating");
for (;;) {
  await sleep(BEAT_EVERY_MS);
  await beat();
}
