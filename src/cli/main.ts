import { CommanderError } from "commander";
import { isDiskFull } from "../platform/db/outage.js";
import { ConflictError, InputError } from "../platform/errors.js";
import { createProgram } from "./program.js";
import { printError, printJson } from "./terminal.js";

// A reader such as `head` may go before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await (await createProgram(process.argv[2])).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) endAsCommanderSays(error);
  else fail(error);
}

/** It has printed the help or the mistake already. */
function endAsCommanderSays({ exitCode, message }: CommanderError): void {
  if (exitCode !== 0 && wantsJson()) printJson({ error: message.replace(/^error: /, "") });
  process.exitCode = exitCode;
}

function fail(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  printError(explain(error, message));
  if (wantsJson())
    printJson({ error: message, code: error instanceof ConflictError ? error.code : undefined });
  process.exitCode = 1;
}

function wantsJson(): boolean {
  return process.argv.includes("--json");
}

/** Only what nobody expected is shown with its stack. */
function explain(error: unknown, message: string): string {
  if (error instanceof InputError || !(error instanceof Error)) return message;
  if (isDiskFull(message)) return `The disk is full: ${message}\nMake room, and run the command again.`;
  return error.stack ?? message;
}
