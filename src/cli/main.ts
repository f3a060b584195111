import { Command } from "commander";
import { InputError } from "../errors.js";
import { addAuditCommands } from "./commands/audit.js";
import { addCheckCommand } from "./commands/check.js";
import { addMemberCommands } from "./commands/members.js";
import { addOverrideCommands } from "./commands/override.js";
import { addPersonCommands } from "./commands/person.js";
import { addQuarantineCommands } from "./commands/quarantine.js";
import { addRunCommands } from "./commands/runs.js";
import { addServiceCommands } from "./commands/services.js";
import { addSettingsCommands } from "./commands/settings.js";
import { addSourceCommands } from "./commands/source.js";
import { addStartCommand } from "./commands/start.js";
import { addSyncCommand } from "./commands/sync.js";
import { printError, printJson } from "./terminal.js";

const program = new Command("orgline")
  .description("Syncs HR feeds into a verified org tree, and quarantines what is wrong.")
  .showHelpAfterError("Add --help to see how the command is used.")
  .addHelpText(
    "after",
    "\nExit status: 0 done; 2 done, with findings that hold something; 1 error, nothing changed.",
  );

for (const addCommands of [
  addCheckCommand,
  addSyncCommand,
  addMemberCommands,
  addPersonCommands,
  addQuarantineCommands,
  addOverrideCommands,
  addRunCommands,
  addSourceCommands,
  addSettingsCommands,
  addAuditCommands,
  addServiceCommands,
  addStartCommand,
]) {
  addCommands(program);
}

// A reader such as `head` may go before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  printError(error instanceof InputError || !(error instanceof Error) ? message : (error.stack ?? message));
  if (process.argv.includes("--json")) printJson({ error: message });
  process.exitCode = 1;
}
