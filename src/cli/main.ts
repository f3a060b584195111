import { Command } from "commander";
import { isDiskFull } from "../db/outage.js";
import { ConflictError, InputError } from "../errors.js";
import { loadCommands } from "./registry.js";
import { printError, printJson } from "./terminal.js";

const program = new Command("orgline")
  .description("Syncs HR feeds into a verified org tree, and quarantines what is wrong.")
  .showHelpAfterError("Add --help to see how the command is used.")
  .addHelpText(
    "after",
    "\nExit status: 0 done; 2 done, with findings that hold something; 1 error, nothing changed.",
  );

for (const { addCommands } of await loadCommands(process.argv[2])) addCommands(program);

// A reader such as `head` may go before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  printError(explain(error, message));
  if (process.argv.includes("--json"))
    printJson({ error: message, code: error instanceof ConflictError ? error.code : undefined });
  process.exitCode = 1;
}

/** Only what nobody expected is shown with its stack. */
function explain(error: unknown, message: string): string {
  if (error instanceof InputError || !(error instanceof Error)) return message;
  if (isDiskFull(message)) return `The disk is full: ${message}\nMake room, and run the command again.`;
  return error.stack ?? message;
}
