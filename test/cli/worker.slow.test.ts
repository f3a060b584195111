import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const shell = new Shell((await fileDatabase()).url);

test("a worker whose Temporal server takes its connection and stays silent ends, and says so", async () => {
  const silent = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");

  const ended = await shell.runWith({ TEMPORAL_ADDRESS: `127.0.0.1:${silent.address().port}` }, "worker");

  expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("it was silent for 20 s") });
});
