import { filePayload } from "../../dist/connectors/file/file-payload.js";
import { SeenIds } from "../../dist/connectors/hris/seen-ids.js";
import { Transport } from "../../dist/connectors/http/transport.js";
import { loadMapping } from "../../dist/mappings/load.js";
import { readSourceFile, resolveSource } from "../../dist/src/platform/config/source.js";
import { openDatabase } from "../../dist/src/platform/db/database.js";
import { InputError } from "../../dist/src/platform/errors.js";
import { checkPayload } from "../../dist/src/quarantine/reports/check.js";

const JOBS = {
  async check(path) {
    const { rows } = await checkPayload(await filePayload(path), {});
    return `read ${rows} rows`;
  },
  mapping: (path) => loadMapping(path).then(() => "read"),
  source: (path) =>
    readSourceFile(path)
      .then((written) => resolveSource(written, "."))
      .then(() => "read"),
  async fetch(url) {
    const transport = new Transport({ publicOnly: false });
    await transport.send({ url: new URL(url), method: "GET", headers: {} }).finally(() => transport.close());
    return "read";
  },
  async serve(databaseUrl) {
    const { createServer } = await import("../../dist/src/api/server.js");
    const context = { database: await openDatabase(databaseUrl), allows: [] };
    const app = await createServer(context, { rateLimit: 2000, log: { write() {} } });
    return app.listen({ host: "127.0.0.1", port: 0 });
  },
  async list(count) {
    const seen = new SeenIds([]);
    for (let id = 0; id < count; id++) seen.add([String(id)]);
    return "read";
  },
  allocate: async (bytes) => `took ${Buffer.alloc(bytes, 1).length} bytes`,
};

process.on("disconnect", () => process.exit());
process.on("message", ({ job, argument }) => {
  JOBS[job](argument).then(
    (result) => process.send({ result }),
    (error) => process.send(error instanceof InputError ? { result: error.message } : { crash: error.stack }),
  );
});
