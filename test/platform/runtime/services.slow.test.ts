import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client, Connection } from "@temporalio/client";
import { NativeConnection } from "@temporalio/worker";
import { expect, inject, test } from "vitest";
import { acquireServices } from "../../../src/platform/runtime/services.js";
import { query } from "../../support/query.js";
import { acquire, isListening, newHome, settingsFor, temporaryFolder } from "./sandbox.js";

test("both servers serve until released, and keep their data for the next command", async () => {
  const settings = settingsFor(newHome());
  const first = await acquire(settings, { temporal: true });
  const temporal = await first.temporal();
  await query(first.databaseUrl, "create table notes as select 'Zoë' as author");
  await (await NativeConnection.connect(temporal)).close();
  const connection = await Connection.connect(temporal);
  await new Client({ connection }).workflow.start("waits", { workflowId: "kept", taskQueue: "unserved" });
  await connection.close();

  await first.release();
  expect(await isListening(first.databaseUrl)).toBe(false);
  expect(await isListening(temporal.address)).toBe(false);

  const second = await acquire(settings, { temporal: true });
  const reconnection = await Connection.connect(await second.temporal());
  const workflow = await new Client({ connection: reconnection }).workflow.getHandle("kept").describe();
  await reconnection.close();
  expect(workflow.status.name).toBe("RUNNING");
  expect(await query(second.databaseUrl, "table notes")).toEqual([{ author: "Zoë" }]);
});

test("Temporal starts only when it is first asked for", async () => {
  const home = newHome();
  const services = await acquire(settingsFor(home));
  expect(readdirSync(join(home, "temporal"))).toEqual([]);

  expect(await isListening((await services.temporal()).address)).toBe(true);
});

test("commands that start together share one server, which stays for the last of them", async () => {
  const settings = settingsFor(newHome());
  const [last, ...others] = await Promise.all([acquire(settings), acquire(settings), acquire(settings)]);
  expect(others.map((other) => other.databaseUrl)).toEqual([last.databaseUrl, last.databaseUrl]);

  await Promise.all(others.map((other) => other.release()));
  expect(await query(last.databaseUrl, "select 1 as one")).toEqual([{ one: 1 }]);

  await last.release();
  expect(await isListening(last.databaseUrl)).toBe(false);
});

test("a command that arrives while the servers are stopping gets new ones", async () => {
  const settings = settingsFor(newHome());
  const leaving = await acquire(settings);

  const [, arriving] = await Promise.all([leaving.release(), acquire(settings)]);

  expect(await query(arriving.databaseUrl, "select 1 as one")).toEqual([{ one: 1 }]);
});

test("the database is durable, on loopback only, and closed to those without its password", async () => {
  const home = newHome();
  const { databaseUrl } = await acquire(settingsFor(home));
  const guess = new URL(databaseUrl);
  const password = guess.password;
  guess.password = "password";

  await expect(query(guess.href, "select 1")).rejects.toThrow("password authentication failed");
  expect(await query(databaseUrl, "show listen_addresses")).toEqual([{ listen_addresses: "127.0.0.1" }]);
  expect(await query(databaseUrl, "show fsync")).toEqual([{ fsync: "on" }]);
  for (const part of ["run", "logs", "temporal", "postgres"]) {
    expect(statSync(join(home, part)).mode & 0o777).toBe(0o700);
  }
  for (const log of readdirSync(join(home, "logs"))) {
    expect(readFileSync(join(home, "logs", log), "utf8")).not.toContain(password);
  }
});

test("with both servers outside, nothing is written to the home", async () => {
  const home = newHome();
  const outside = { DATABASE_URL: inject("databaseUrl"), TEMPORAL_ADDRESS: inject("temporalAddress") };

  const services = await acquire(settingsFor(home, outside), { temporal: true });

  expect(services.databaseUrl).toBe(outside.DATABASE_URL);
  expect(await services.temporal()).toEqual({
    address: outside.TEMPORAL_ADDRESS,
    namespace: "default",
    tls: false,
  });
  expect(existsSync(home)).toBe(false);
});

test("with an outside database, only Temporal is embedded", async () => {
  const home = newHome();

  const services = await acquire(settingsFor(home, { DATABASE_URL: inject("databaseUrl") }), {
    temporal: true,
  });

  expect(services.databaseUrl).toBe(inject("databaseUrl"));
  expect(await isListening((await services.temporal()).address)).toBe(true);
  expect(existsSync(join(home, "postgres"))).toBe(false);
});

test("a home may have spaces and punctuation in its path, and be too long for a socket's address", async () => {
  const home = newHome("Ana's C# folder, 100%? ".repeat(6).trim());

  const services = await acquire(settingsFor(home), { temporal: true });

  expect(await query(services.databaseUrl, "select 1 as one")).toEqual([{ one: 1 }]);
  expect(readdirSync(join(home, "temporal"))).toContain("temporal.db");
});

test("a home that cannot be created is refused with the remedy", async () => {
  const file = join(temporaryFolder(), "file");
  writeFileSync(file, "");

  await expect(acquireServices(settingsFor(file))).rejects.toThrow(
    "Set ORGLINE_HOME to a folder that you can",
  );
});

test("a server that will not start is reported in its own words, and leaves nothing running", async () => {
  const home = newHome();
  const program = join(temporaryFolder(), "temporal");
  writeFileSync(program, "#!/bin/sh\necho unknown flag >&2\nexit 1\n", { mode: 0o755 });

  const acquiring = acquireServices(settingsFor(home, { ORGLINE_TEMPORAL_BIN: program }), { temporal: true });

  await expect(acquiring).rejects.toThrow(
    /Temporal server did not start\.\n {2}unknown flag\n.*temporal\.log/,
  );
  expect(existsSync(join(home, "postgres/data/postmaster.pid"))).toBe(false);
});
