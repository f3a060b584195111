import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import { workflowIdOf } from "../../activities/sleepers.js";
import { type Database, selectPrepared } from "../platform/db/database.js";
import type { Outbox } from "./outboxes.js";

export interface Watcher {
  database: Database;
  /** Its session locks say which workflows this worker follows, and go when the worker does. */
  line: Database;
  client: Client;
  taskQueue: string;
}

interface Following {
  stopping: AbortController;
  since: number;
  ended: Promise<void>;
}

/** Each holds a lock in PostgreSQL and a long poll in Temporal. */
const MOST_FOLLOWED = 50;
/** So that slow workflows cannot keep all others from their turn. */
const LONGEST_TURN_MS = 30_000;
/** Most workflows have emptied their outbox by then, and need no long poll. */
const FIRST_PAUSE_MS = 200;
const PAUSE_MS = 1000;

/**
 * Keeps a workflow running for each entry of one outbox. One worker starts it and follows it to its end, so
 * Temporal is asked once, however many workers look and however long the work waits.
 */
export class OutboxWatch {
  readonly #followed = new Map<string, Following>();

  constructor(
    readonly outbox: Outbox,
    private readonly watcher: Watcher,
  ) {}

  async look(): Promise<void> {
    const listed = await this.#list();
    for (const [workflowId, { stopping }] of this.#followed) {
      if (!listed.has(workflowId)) stopping.abort();
    }
    // One at each look, so that a long backlog does not add to what Temporal has to do.
    const [oldest] = this.#followed.values();
    const isFull = this.#followed.size >= MOST_FOLLOWED;
    if (oldest && isFull && performance.now() - oldest.since > LONGEST_TURN_MS) oldest.stopping.abort();

    const unfollowed = [...listed.keys()].filter((workflowId) => !this.#followed.has(workflowId));
    for (const workflowId of await this.#claim(someOf(unfollowed, MOST_FOLLOWED - this.#followed.size))) {
      const stopping = new AbortController();
      const ended = this.#follow(workflowId, listed.get(workflowId) ?? [], stopping.signal);
      this.#followed.set(workflowId, { stopping, since: performance.now(), ended });
    }
  }

  async stop(): Promise<void> {
    const followed = [...this.#followed.values()];
    for (const { stopping } of followed) stopping.abort();
    await Promise.all(followed.map(({ ended }) => ended));
  }

  /** The arguments of each workflow, by its id. */
  async #list(): Promise<Map<string, number[]>> {
    const { database, taskQueue } = this.watcher;
    const entries = (await this.outbox.list(database)).map((entry) => [entry].flat());
    return new Map(entries.map((args) => [workflowIdOf(taskQueue, this.outbox.name, ...args), args]));
  }

  /** Gives those that no other worker follows. */
  async #claim(workflowIds: string[]): Promise<string[]> {
    if (workflowIds.length === 0) return [];
    const claimed = await selectPrepared<{ id: string }>(
      this.watcher.line,
      "select id from unnest($1::text[]) as id where pg_try_advisory_lock(hashtextextended(id, 0))",
      [workflowIds],
    );
    return claimed.map(({ id }) => id);
  }

  async #follow(workflowId: string, args: number[], signal: AbortSignal): Promise<void> {
    const { client, line } = this.watcher;
    await client
      .withAbortSignal(signal, () => this.#keepRunning(workflowId, args, signal))
      // While Temporal is down the work stays where it is, and the source's lag shows it.
      .catch(() => sleep(PAUSE_MS, undefined, { signal }))
      .catch(() => {});
    // A connection that has failed has lost its locks already.
    await line.query("select pg_advisory_unlock(hashtextextended($1, 0))", [workflowId]).catch(() => {});
    this.#followed.delete(workflowId);
  }

  async #keepRunning(workflowId: string, args: number[], signal: AbortSignal): Promise<void> {
    const { client, taskQueue } = this.watcher;
    const { workflow, signal: wake } = this.outbox;
    const options = { taskQueue, workflowId, args };
    if (wake) {
      // A sleeper has no end to wait for. An entry that stays may be a new one, so it is woken at growing gaps.
      for (let gap = 2 * PAUSE_MS; ; gap *= 2) {
        await client.workflow.signalWithStart(workflow, { ...options, signal: wake });
        await sleep(gap, undefined, { signal });
      }
    }
    const handle = await client.workflow.start(workflow, {
      ...options,
      workflowIdConflictPolicy: "USE_EXISTING",
    });
    await sleep(FIRST_PAUSE_MS, undefined, { signal });
    await handle.result();
  }
}

/** From a random place, so that each has its chance while there are too many. */
function someOf(all: string[], most: number): string[] {
  if (all.length <= most) return all;
  const start = randomInt(all.length);
  return [...all.slice(start), ...all.slice(0, start)].slice(0, most);
}
