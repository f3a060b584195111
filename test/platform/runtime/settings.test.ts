import { writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../../src/platform/errors.js";
import { readSettings } from "../../../src/platform/runtime/settings.js";
import { temporaryFolder } from "./sandbox.js";

const TEMPORAL_ADDRESS = "temporal.example.com:7233";

test("with nothing set, or only empty values, everything is embedded under .orgline", () => {
  const settings = readSettings({ ORGLINE_HOME: "", DATABASE_URL: " ", TEMPORAL_ADDRESS: "" });

  expect(settings).toEqual(readSettings({}));
  expect(settings).toMatchObject({ home: resolve(".orgline"), databaseUrl: undefined, temporal: undefined });
});

test.each([
  "postgres://ana:p%23ss@db.example.com:5432/hr?sslmode=require",
  "postgresql://localhost/hr",
  "postgres://ana@/hr?host=/run/postgresql",
])("accepts the database URL %s", (url) => {
  expect(readSettings({ DATABASE_URL: url }).databaseUrl).toBe(url);
});

test.each([
  ["DATABASE_URL", "mysql://ana:s3cret@db/hr", "must look like postgres://"],
  ["DATABASE_URL", "postgres://ana:s3cret#1@db/hr", "percent-encoded"],
  ["TEMPORAL_ADDRESS", "https://ana:s3cret@temporal:7233", "a host and port with no scheme"],
  ["TEMPORAL_TLS", "s3cret", "true or false"],
])("refuses a bad %s with the remedy, and without repeating it", (name, value, remedy) => {
  const read = (): unknown => readSettings({ [name]: value });

  expect(read).toThrow(InputError);
  expect(read).toThrow(new RegExp(`^${name} .*${remedy}`));
  expect(read).not.toThrow("s3cret");
});

test.each([
  [{}, false],
  [{ TEMPORAL_TLS: "TRUE" }, true],
  [{ TEMPORAL_API_KEY: "key" }, true],
  [{ TEMPORAL_API_KEY: "key", TEMPORAL_TLS: "false" }, false],
  [{ TEMPORAL_TLS_SERVER_NAME: "inner" }, { serverNameOverride: "inner" }],
])("with %o, TLS to Temporal is %o", (env, tls) => {
  expect(readSettings({ TEMPORAL_ADDRESS, ...env }).temporal?.tls).toEqual(tls);
});

test("reads certificates from files and from variables", () => {
  const certificate = join(temporaryFolder(), "client.pem");
  writeFileSync(certificate, "certificate");

  const settings = readSettings({
    TEMPORAL_ADDRESS,
    TEMPORAL_NAMESPACE: "hr",
    TEMPORAL_TLS_CLIENT_CERT_PATH: relative(".", certificate),
    TEMPORAL_TLS_CLIENT_KEY_DATA: "key",
  });

  expect(settings.temporal).toEqual({
    address: TEMPORAL_ADDRESS,
    namespace: "hr",
    tls: { clientCertPair: { crt: Buffer.from("certificate"), key: Buffer.from("key") } },
  });
  expect(settings.variables.TEMPORAL_TLS_CLIENT_CERT_PATH).toBe(certificate);
  expect(readSettings(settings.variables)).toEqual(settings);
});

test.each([
  [{ TEMPORAL_TLS_CLIENT_CERT_DATA: "certificate" }, "A client certificate and its key go together"],
  [{ TEMPORAL_TLS_SERVER_CA_CERT_PATH: "missing.pem" }, "names no file that can be read"],
  [{ TEMPORAL_TLS_CLIENT_KEY_PATH: "key.pem", TEMPORAL_TLS_CLIENT_KEY_DATA: "key" }, "Unset one of them"],
])("refuses the TLS settings %o", (env, message) => {
  expect(() => readSettings({ TEMPORAL_ADDRESS, ...env })).toThrow(message);
});
