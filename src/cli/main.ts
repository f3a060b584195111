import { isDiskFull } from "../db/outage.js";
import { ConflictError, InputError } from "../errors.js";
import { createProgram } from "./program.js";
import { printError, printJson } from "./terminal.js";

// A reader such as `head` may go before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await (await createProgram(process.argv[2])).parseAsync();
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
