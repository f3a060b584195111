import { join } from "node:path";
import type { Command } from "commander";
import type { KeyStatus } from "../../governance/privacy/key-rotation.js";
import { abandonKey, readKeyStatus, rotateKey } from "../../governance/privacy/key-rotation.js";
import type { Database } from "../../platform/db/database.js";
import { PREVIOUS_KEY_FILE } from "../../platform/runtime/secret-key.js";
import { readSettings } from "../../platform/runtime/settings.js";
import { withServices } from "../connect.js";
import { ACTOR_OPTION, authorOf, jsonCommand, REASON_OPTION } from "../options.js";
import { present, printNotice } from "../terminal.js";
import { tableView } from "../views/table.js";

interface KeyOptions {
  json?: boolean;
  actor?: string;
  reason?: string;
}

export function addCommands(program: Command): void {
  const key = program
    .command("key")
    .description("the key that protects payloads, sensitive values and secrets");

  jsonCommand(key, "status", "show the id of the key here, and of those that the database needs").action(
    (options: KeyOptions) => presentStatus(options, (database) => readKeyStatus(database, readSettings())),
  );

  jsonCommand(key, "rotate", "seal everything with a new key")
    .option(...ACTOR_OPTION)
    .option(...REASON_OPTION)
    .action((options: KeyOptions) =>
      presentStatus(options, async (database) => {
        const settings = readSettings();
        const status = await rotateKey(database, settings, authorOf(options));
        const old =
          settings.secretKey === undefined ? join(settings.home, PREVIOUS_KEY_FILE) : "The previous key";
        printNotice(`${old} now opens only older backups. Back up the new key.`);
        return status;
      }),
    );

  jsonCommand(key, "abandon", "give up a key that is lost, and all that it protected")
    .requiredOption("--lose-payloads", "confirm that stored payloads and sensitive values go with it")
    .option(...ACTOR_OPTION)
    .option(...REASON_OPTION)
    .action((options: KeyOptions) =>
      presentStatus(options, async (database) => {
        await abandonKey(database, readSettings(), authorOf(options));
        printNotice(
          "Add each source and endpoint that has a secret again, and then run a full sync of each source.",
        );
        return readKeyStatus(database, readSettings());
      }),
    );
}

function presentStatus(options: KeyOptions, work: (database: Database) => Promise<KeyStatus>): Promise<void> {
  return withServices({ temporal: false }, async ({ database }) => {
    present(options, await work(database), ({ key, sealedWith }) =>
      tableView([
        ["Key here", key ?? "none"],
        ["The database needs", sealedWith.join(", ") || "none yet"],
      ]),
    );
  });
}
