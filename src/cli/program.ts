import { Command } from "commander";
import { DEFAULT_TENANT } from "../directory/tenants/names.js";
import { packageVersion } from "../platform/runtime/package-root.js";
import { EXAMPLES } from "./examples.js";
import { loadCommands } from "./registry.js";
import { commandLine } from "./views/command-line.js";

const EXIT_STATUS =
  "Exit status: 0 done; 2 done, with findings that hold something; 1 error, nothing changed.";
const MOST_EXAMPLES = 3;

/** With the name of a command, it may have only that one. */
export async function createProgram(name?: string): Promise<Command> {
  const program = new Command("orgline")
    .description("Syncs HR feeds into a verified org tree, and quarantines what is wrong.")
    .version(packageVersion())
    .exitOverride()
    .showHelpAfterError("Add --help to see how the command is used.")
    .addHelpText("afterAll", ({ command }) => examplesView(command))
    .addHelpText("afterAll", ({ command }) => (command.parent ? "" : `\n${EXIT_STATUS}`));
  for (const { addCommands } of await loadCommands(name)) addCommands(program);
  return program;
}

/** A noun shows those of its first verbs. */
function examplesView(command: Command): string {
  const words = wordsOf(command);
  const examples = EXAMPLES.filter((example) => `${example} `.startsWith(words)).slice(0, MOST_EXAMPLES);
  const lines = examples.map((example) => `  ${commandLine(DEFAULT_TENANT)} ${example}`);
  return ["", examples.length === 1 ? "Example:" : "Examples:", ...lines].join("\n");
}

/** "sa create ", or nothing for the program itself. */
function wordsOf(command: Command): string {
  return command.parent ? `${wordsOf(command.parent)}${command.name()} ` : "";
}
