import { Client, Connection } from "@temporalio/client";
import { expect, inject, onTestFinished, test } from "vitest";
import { openLine } from "../../src/platform/db/database.js";
import { OutboxWatch } from "../../src/worker/outbox-watch.js";
import { taskQueueOf } from "../../src/worker/queue.js";
import { EVENTUALLY } from "../platform/runtime/sandbox.js";
import { fileDatabase } from "../support/database.js";

const { database, url } = await fileDatabase();

test("however many workers look, work that waits is started once, and again when its workflow or its follower has gone", async () => {
  const starts: string[] = [];
  const connection = Connection.lazy({ address: inject("temporalAddress") });
  const client = new Client({
    connection,
    interceptors: {
      workflow: [
        {
          async startWithDetails(input, next) {
            const started = await next(input);
            starts.push(input.options.workflowId);
            return started;
          },
        },
      ],
    },
  });
  // No worker takes this queue, so the work stays in the outbox.
  const taskQueue = await taskQueueOf(database);
  const ids = Array.from({ length: 30 }, (_, index) => index);
  const outbox = { workflow: "publishPushes", name: "pushes", list: async () => ids };
  const lines = [1, 2, 3].map(() => openLine(url));
  const watches = lines.map((line) => new OutboxWatch(outbox, { database, line, client, taskQueue }));
  onTestFinished(async () => {
    await Promise.all(watches.map((watch) => watch.stop()));
    await Promise.all([connection.close(), ...lines.map((line) => line.end())]);
  });
  async function startsAfterLooks(looking = watches): Promise<number> {
    for (let round = 0; round < 5; round += 1) for (const watch of looking) await watch.look();
    return starts.length;
  }

  await expect.poll(startsAfterLooks, EVENTUALLY).toBe(30);
  expect([await startsAfterLooks(), new Set(starts).size]).toEqual([30, 30]);

  await client.workflow.getHandle(`${taskQueue}-pushes-7`).terminate();
  await expect.poll(startsAfterLooks, EVENTUALLY).toBe(31);
  expect(starts.at(-1)).toBe(`${taskQueue}-pushes-7`);

  await Promise.all(watches.slice(0, 2).map((watch) => watch.stop()));
  await expect.poll(() => startsAfterLooks(watches.slice(2)), EVENTUALLY).toBeGreaterThanOrEqual(60);
});
