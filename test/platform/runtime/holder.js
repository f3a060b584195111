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

const { databaseUrl } = services;
console.log(
  JSON.stringify({ pid: process.pid, parentPid: process.ppid, databaseUrl, temporalAddress: address }),
);
