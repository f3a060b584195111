import { join } from "node:path";
import type { Command } from "commander";
import { Option } from "commander";
import { DEFAULT_TENANT } from "../../directory/tenants/names.js";
import type { Manifest } from "../../platform/db/backup/manifest.js";
import { InputError } from "../../platform/errors.js";
import { encryptClearScim } from "../../platform/keys/clear-scim.js";
import { packageVersion } from "../../platform/runtime/package-root.js";
import { ensureSecretKey, findSecretKey, KEY_FILE, readKey } from "../../platform/runtime/secret-key.js";
import { keyIdOf } from "../../platform/runtime/secrets.js";
import type { Settings } from "../../platform/runtime/settings.js";
import { readSettings } from "../../platform/runtime/settings.js";
import { plural } from "../../platform/wording.js";
import { isWorkerPresent } from "../../worker/queue.js";
import { withServices } from "../connect.js";
import { jsonCommand } from "../options.js";
import { present } from "../terminal.js";
import { commandLine } from "../views/command-line.js";

interface RestoreOptions {
  json?: boolean;
  key?: string;
  withoutKey?: boolean;
}

interface Described {
  file: string;
  takenAt: string;
  tenants: number;
  rows: number;
  keyId: string | null;
}

const AS_IT_IS = { temporal: false, migrates: false };

export function addCommands(program: Command): void {
  jsonCommand(program, "backup <file>", "write the whole database to a new file, while it is in use").action(
    backUp,
  );

  jsonCommand(program, "restore <file>", "load a backup into a new home or database")
    .option("--key <file>", "the old home's secret.key, unless ORGLINE_SECRET_KEY is that key")
    .addOption(new Option("--without-key", "for a key that is lost; see `key abandon`").conflicts("key"))
    .action(restore);
}

async function backUp(file: string, options: { json?: boolean }): Promise<void> {
  const { writeBackup } = await import("../../platform/db/backup/write.js");
  const { secretKey, home } = readSettings();
  const manifest = await withServices(AS_IT_IS, ({ database }) =>
    writeBackup(database, file, packageVersion()),
  );
  const key = secretKey === undefined ? join(home, KEY_FILE) : "ORGLINE_SECRET_KEY";
  present(options, describe(file, manifest), (backup) => [
    `Backed up ${contentsOf(backup)} to ${file}.`,
    ...(backup.keyId
      ? [`The key ${backup.keyId} is not in it. Keep a copy of ${key} in another place.`]
      : []),
  ]);
}

async function restore(file: string, options: RestoreOptions): Promise<void> {
  const { withBackup } = await import("../../platform/db/backup/read.js");
  const { restoreBackup } = await import("../../platform/db/backup/restore.js");
  await withBackup(file, async (backup) => {
    const settings = readSettings();
    const key = options.withoutKey ? undefined : requireKey(backup.manifest, settings, options.key);
    await withServices(AS_IT_IS, async ({ database }) => {
      if (await isWorkerPresent(database))
        throw new InputError(
          "A worker is using this database. Stop every server and worker, and restore again.",
        );
      await restoreBackup(database, backup);
      if (key) ensureSecretKey(settings, key);
      await encryptClearScim(database);
    });
    present(options, describe(file, backup.manifest), (restored) => [
      `Restored ${contentsOf(restored)}, as of ${restored.takenAt}.`,
      `To check them: ${commandLine(DEFAULT_TENANT, "verify")}`,
    ]);
  });
}

/** Gives the key that the home is to keep. */
function requireKey({ keyId }: Manifest, settings: Settings, file: string | undefined): string | undefined {
  const given = file === undefined ? undefined : readKey(file);
  if (file !== undefined && given === undefined)
    throw new InputError(`${file} does not exist. Check the path.`);
  const present = findSecretKey(settings);
  const key = present ?? given;
  if (keyId === null || (key !== undefined && keyIdOf(key) === keyId)) return key;

  const found =
    key === undefined ? "there is none here" : `the one ${present ? "here" : "given"} is ${keyIdOf(key)}`;
  throw new InputError(
    `The backup needs the key ${keyId}, and ${found}.\n` +
      "Restore into a new home, with --key and the old home's secret.key, or with that key as ORGLINE_SECRET_KEY.",
  );
}

function describe(file: string, { takenAt, tables, keyId }: Manifest): Described {
  const rows = Object.values(tables).reduce((sum, table) => sum + table.rows, 0);
  return { file, takenAt, tenants: tables.tenants?.rows ?? 0, rows, keyId };
}

function contentsOf({ tenants, rows }: Described): string {
  return `${plural(tenants, "tenant")} (${plural(rows, "row")})`;
}
