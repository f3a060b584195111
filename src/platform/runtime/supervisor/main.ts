// The one detached process per home that owns the embedded servers. Its working folder is the home's run/.
import { createServer } from "node:net";
import { homeAt } from "../home.js";
import { claimHome, onHomeLost } from "./claim.js";
import { serveCommand } from "./serve.js";
import { Supervisor } from "./supervisor.js";

/** How long to wait for the command that launched this process, which may have been killed since. */
const FIRST_LEASE_MS = 5000;

const folder = process.argv[2];
if (!folder) throw new Error("The supervisor takes the path of a home.");
const home = homeAt(folder);

// The socket stays open until the servers have gone, so no successor can start beside them.
const supervisor = new Supervisor(home, () => {
  listener.close();
  process.exit(0);
});
const listener = createServer((socket) => serveCommand(socket, supervisor));
if (!(await claimHome(home, listener))) process.exit(0);

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => supervisor.stop(`it received ${signal}`));
}
onHomeLost(home, () => supervisor.stop("its home was moved or deleted"));
setTimeout(() => supervisor.stopIfUnused(), FIRST_LEASE_MS);

// With a callback, a launcher that has already gone is no error.
process.send?.("listening", () => {});
