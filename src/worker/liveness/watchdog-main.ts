// The process of `startWatchdog`. It counts its own beats and reads no clock, so a pause of the machine kills nobody.

import { lineOf } from "../log-line.js";

const [pid, everyMs, mostMissed] = process.argv.slice(2).map(Number) as [number, number, number];
let missed = 0;

process.stdin.on("close", () => process.exit());
process.stdin.on("data", () => {
  missed = 0;
});

setInterval(() => {
  missed += 1;
  if (missed < mostMissed) return;
  process.stderr.write(lineOf({ level: "ERROR", message: "The worker takes no steps, so it is killed" }));
  process.kill(pid, "SIGKILL");
  process.exit();
}, everyMs);
