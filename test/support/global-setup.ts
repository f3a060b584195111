import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { openDatabase } from "../../src/platform/db/database.js";
import { removeHome } from "../../src/platform/runtime/remove-home.js";
import { acquireServices } from "../../src/platform/runtime/services.js";
import { readSettings } from "../../src/platform/runtime/settings.js";
import { newDatabaseName, query, urlOf } from "./query.js";

declare module "vitest" {
  export interface ProvidedContext {
    /** A superuser's URL, which can create databases. */
    databaseUrl: string;
    /** A migrated database to copy. */
    template: string;
    temporalAddress: string;
  }
}

/** Starts one PostgreSQL and one Temporal server for the whole run. */
export default async function startServices({
  vitest,
}: TestProject): Promise<(() => Promise<void>) | undefined> {
  // Each project that needs them asks.
  if ("template" in vitest.getProvidedContext()) return undefined;
  const home = createTemporaryHome();
  const settings = readSettings({
    ORGLINE_HOME: home,
    ORGLINE_TEMPORAL_BIN: process.env.ORGLINE_TEMPORAL_BIN,
    ORGLINE_TEMPORAL_RELEASE_URL: process.env.ORGLINE_TEMPORAL_RELEASE_URL,
    DATABASE_URL: process.env.TEST_DATABASE_URL,
  });
  try {
    const services = await acquireServices(settings, { temporal: true });
    if (!settings.databaseUrl) await forgoDurability(services.databaseUrl);
    const template = await createTemplate(services.databaseUrl);
    vitest.provide("template", template);
    vitest.provide("databaseUrl", services.databaseUrl);
    vitest.provide("temporalAddress", (await services.temporal()).address);
    return async () => {
      await query(services.databaseUrl, `drop database ${template}`);
      await services.release();
      await removeHome(home);
    };
  } catch (error) {
    await removeHome(home);
    throw error;
  }
}

/** The tests that crash a server have one of their own. */
async function forgoDurability(server: string): Promise<void> {
  for (const setting of ["fsync", "full_page_writes", "synchronous_commit"])
    await query(server, `alter system set ${setting} = off`);
  await query(server, "select pg_reload_conf()");
}

async function createTemplate(server: string): Promise<string> {
  const name = newDatabaseName();
  await query(server, `create database ${name}`);
  await (await openDatabase(urlOf(server, name))).end();
  return name;
}

export function createTemporaryHome(): string {
  return mkdtempSync(join(tmpdir(), "orgline-test-"));
}
