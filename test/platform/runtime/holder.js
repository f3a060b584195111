// Holds the services until SIGTERM, and says on one line who it is and what it was given.
import { acquireServices } from "../../../dist/src/platform/runtime/services.js";
import { readSettings } from "../../../dist/src/platform/runtime/settings.js";

const services = await acquireServices(readSettings(), { temporal: true });
const { address } = await services.temporal();
const staysAlive = setInterval(() => {}, 1000);

process.on("SIGTERM", async () => {
  await services.release();
  clearInterval(staysAlive);
});

void services.lost?.then(() => process.exit(1));

const { databaseUrl } = services;
const report = { pid: process.pid, parentPid: process.ppid, databaseUrl, temporalAddress: address };
console.log(`${JSON.stringify(report)}\nThe worker is ready.`);
