import { type Command, Option } from "commander";
import { type Fields, type OperationKind, parseOperation } from "../directory/requests/operations.js";
import { type DecideOptions, decide, decisionCommand } from "./decide.js";
import { operationView } from "./views/report.js";

export interface OperationOptions extends DecideOptions {
  sa?: string;
}

export const SA_OPTION = ["--sa <name>", "the SA (default: the person's home)"] as const;

/** `sa` says what the option of that name means for it. */
export function operationCommand(parent: Command, usage: string, description: string, sa?: string): Command {
  const command = decisionCommand(parent, usage, description).option(
    "--idempotency-key <key>",
    "makes the same command act once, however often it is run",
  );
  return sa === undefined ? command : command.option("--sa <name>", sa);
}

export function operate<Kind extends OperationKind>(
  options: DecideOptions,
  kind: Kind,
  fields: Fields<Kind>,
): Promise<void> {
  return decide(options, { operation: parseOperation(kind, fields) }, { view: operationView });
}

/** These let a script give the same options to every verb, also where they mean nothing. */
export const UNUSED_REASON = new Option("--reason <text>").hideHelp();
export const UNUSED_SA = new Option("--sa <name>").hideHelp();
