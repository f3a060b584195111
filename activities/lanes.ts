import pLimit from "p-limit";
import { failRun } from "../src/ingest/runs/runs.js";
import { readSize } from "../src/ingest/runs/size.js";
import type { Database } from "../src/platform/db/database.js";
import type { StepRequest, TakeStep } from "./steps.js";
import { stepsOn } from "./steps.js";
import { Threads } from "./threads.js";

/** Each step holds one connection, and the pool has ten. */
const SMALL_AT_ONCE = 5;
const LARGE_TENANTS_AT_ONCE = 3;
/** Each takes memory by the size of its tenant. */
const LOADS_AT_ONCE = 2;

/** Below these, a step computes for no more than some tenths of a second. */
const LARGE_PAYLOAD_BYTES = 500_000;
const LARGE_TENANT_PEOPLE = 5000;

const OUT_OF_MEMORY =
  "The worker ran out of memory on this run, and nothing was changed. Start it with more, as in " +
  "NODE_OPTIONS=--max-old-space-size=8192, and then sync again or use `orgline replay`.";

/**
 * Keeps large work from holding up small work. A large payload, and any step of a large tenant, goes to
 * a thread, so the worker's own goes on answering Temporal and taking the steps of small tenants.
 */
export class Lanes {
  readonly small = pLimit(SMALL_AT_ONCE);
  readonly #largeTenants = pLimit(LARGE_TENANTS_AT_ONCE);
  readonly #loads = pLimit(LOADS_AT_ONCE);
  readonly #lastTurns = new Map<number, Promise<unknown>>();
  readonly #takeHere: TakeStep;
  readonly #threads: Threads;

  constructor(private readonly database: Database) {
    this.#takeHere = stepsOn(database);
    this.#threads = new Threads(database.options.connectionString);
  }

  take: TakeStep = async (request, onProgress) => {
    const { tenantId, people, bytes } = await readSize(this.database, request);
    const inThread = (): Promise<boolean> => this.#threads.take(tenantId, request, onProgress);
    const inLane = (): Promise<boolean> => {
      if (bytes > LARGE_PAYLOAD_BYTES)
        return this.#loads(inThread).catch((error) => this.#refuseIfTooLarge(request, error));
      if (people > LARGE_TENANT_PEOPLE) return this.#largeTenants(inThread);
      return this.small(() => this.#takeHere(request, onProgress));
    };
    return request.name === "normalize" ? inLane() : this.inTurn(tenantId, inLane);
  };

  /** Another attempt would run out of memory too. */
  async #refuseIfTooLarge(request: StepRequest, error: Error & { code?: string }): Promise<boolean> {
    if (error.code !== "ERR_WORKER_OUT_OF_MEMORY" || !("runId" in request)) throw error;
    await failRun(this.database, request.runId, OUT_OF_MEMORY);
    return false;
  }

  /** For work that takes the tenant's lock. It waits here, where it keeps nobody else from a lane. */
  inTurn<T>(tenantId: number, work: () => Promise<T>): Promise<T> {
    const turn = (this.#lastTurns.get(tenantId) ?? Promise.resolve()).then(work, work);
    this.#lastTurns.set(tenantId, turn);
    return turn.finally(() => this.#lastTurns.get(tenantId) === turn && this.#lastTurns.delete(tenantId));
  }
}
