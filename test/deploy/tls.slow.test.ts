import { once } from "node:events";
import { chownSync, statSync, writeFileSync } from "node:fs";
import { connect, createSecureServer } from "node:http2";
import { join } from "node:path";
import { generate } from "selfsigned";
import { expect, inject, onTestFinished, test } from "vitest";
import { connectDatabase } from "../../src/platform/db/database.js";
import { acquire, EVENTUALLY, newHome, settingsWithSharedTemporal } from "../platform/runtime/sandbox.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { query } from "../support/query.js";

const shell = new Shell((await fileDatabase()).url);
const { cert, private: key } = await generate([{ name: "commonName", value: "localhost" }], {
  algorithm: "sha256",
  extensions: [{ name: "subjectAltName", altNames: [{ type: 2, value: "localhost" }] }],
});
const authority = join(shell.folder, shell.write("authority.pem", cert));
const keyFile = join(shell.folder, shell.write("client.key", key));
const roster = shell.write("staff.csv", "id,manager\n1,\n2,1\n");

test("PostgreSQL is reached by TLS, with a client certificate too, and a certificate that cannot be checked is refused", async () => {
  const { databaseUrl } = await acquire(settingsWithSharedTemporal(newHome()));
  const [{ data_directory: data }] = await query(databaseUrl, "show data_directory");
  for (const [name, pem] of Object.entries({ "server.crt": cert, "server.key": key })) {
    writeFileSync(join(data, name), pem, { mode: 0o600 });
    chownSync(join(data, name), statSync(data).uid, statSync(data).gid);
  }
  writeFileSync(join(data, "pg_hba.conf"), "hostssl all all all scram-sha-256\n");
  await query(databaseUrl, "alter system set ssl = on");
  await query(databaseUrl, "alter system set ssl_ca_file = 'server.crt'");
  await query(databaseUrl, "select pg_reload_conf()");
  const verified = `${databaseUrl.replace("127.0.0.1", "localhost")}?sslmode=verify-full`;
  const refusalOf = (url: string) =>
    connectDatabase(url).then(
      (database) => database.end(),
      (error) => error.message,
    );

  await expect.poll(() => refusalOf(databaseUrl), EVENTUALLY).toMatch(/no encryption.*sslmode=verify-full/s);
  expect(await refusalOf(verified)).toMatch(/self-signed certificate.*sslrootcert/s);
  const trusting = `${verified}&sslrootcert=${authority}`;
  const synced = await shell.runWith({ DATABASE_URL: trusting }, `sync ${roster}`);
  expect(synced).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("2 members") });

  writeFileSync(join(data, "pg_hba.conf"), "hostssl all all all scram-sha-256 clientcert=verify-ca\n");
  await query(trusting, "select pg_reload_conf()");
  await expect.poll(() => refusalOf(trusting), EVENTUALLY).toMatch(/requires a valid client certificate/);
  expect(await refusalOf(`${trusting}&sslcert=${authority}&sslkey=${keyFile}`)).toBeUndefined();
});

/** Stands before the tests' Temporal server as Temporal Cloud does: it ends TLS, and asks for its API key, or else a certificate. */
async function startGate(apiKey?: string): Promise<{ port: number; namespaces: Set<unknown> }> {
  const upstream = connect(`http://${inject("temporalAddress")}`);
  const namespaces = new Set();
  const mutual = { ca: cert, requestCert: !apiKey, rejectUnauthorized: true };
  const gate = createSecureServer({ cert, key, ...mutual }).on("stream", (call, headers) => {
    call.on("error", () => {});
    if (apiKey && headers.authorization !== `Bearer ${apiKey}`) {
      const refusal = {
        "content-type": "application/grpc",
        "grpc-status": "16",
        "grpc-message": "Wrong key",
      };
      return call.respond(refusal, { endStream: true });
    }
    namespaces.add(headers["temporal-namespace"]);
    const passed = upstream.request({ ...headers, ":scheme": "http" }).on("error", () => call.destroy());
    let trailers = {};
    passed.on("trailers", (given) => (trailers = given));
    passed.on("response", (answer) => {
      if (call.destroyed) return;
      const hasEnded = "grpc-status" in answer;
      call.respond(answer, { endStream: hasEnded, waitForTrailers: !hasEnded });
      if (!hasEnded) passed.pipe(call.on("wantTrailers", () => call.sendTrailers(trailers)));
    });
    call.on("close", () => passed.close()).pipe(passed);
  });
  onTestFinished(() => {
    upstream.destroy();
    gate.close();
  });
  await once(gate.listen(0, "127.0.0.1"), "listening");
  return { port: gate.address().port, namespaces };
}

function settingsFor(port: number) {
  return {
    TEMPORAL_ADDRESS: `127.0.0.1:${port}`,
    TEMPORAL_TLS_SERVER_NAME: "localhost",
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: authority,
  };
}

test("Temporal is reached by TLS with an API key, by both a command and its worker", async () => {
  const { port, namespaces } = await startGate("open-sesame");
  const cloud = settingsFor(port);

  const synced = await shell.runWith({ ...cloud, TEMPORAL_API_KEY: "open-sesame" }, `sync ${roster}`);
  const refused = await shell.runWith({ ...cloud, TEMPORAL_API_KEY: "another" }, "doctor");

  expect(synced).toMatchObject({ status: 0, stdout: expect.stringContaining("2 members") });
  expect([...namespaces]).toEqual(["default"]);
  expect(refused).toMatchObject({ status: 1, stdout: expect.stringMatching(/failed +Temporal .*Wrong key/) });
});

test("Temporal is reached by mutual TLS", async () => {
  const cloud = settingsFor((await startGate()).port);
  const client = { TEMPORAL_TLS_CLIENT_CERT_PATH: authority, TEMPORAL_TLS_CLIENT_KEY_PATH: keyFile };

  const [synced, refused] = await Promise.all([
    shell.runWith({ ...cloud, ...client }, `sync ${roster} --tenant mutual`),
    shell.runWith(cloud, "doctor"),
  ]);

  expect(synced).toMatchObject({ status: 0, stdout: expect.stringContaining("2 members") });
  expect(refused).toMatchObject({ status: 1, stdout: expect.stringMatching(/failed +Temporal /) });
});
