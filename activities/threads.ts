import type { OnProgress } from "../src/ingest/runs/progress.js";
import { withHeapPaced } from "./heap-pace.js";
import { StepThread } from "./step-thread.js";
import type { StepRequest } from "./steps.js";

/** After this long a thread ends, and gives its memory back. */
const IDLE_MS = 60_000;

interface Idle {
  thread: StepThread;
  tenantId: number;
  timer: NodeJS.Timeout;
}

/** Lends out threads. They are used again, because a new one takes its first step at half the speed. */
export class Threads {
  readonly #idle = new Set<Idle>();

  constructor(private readonly databaseUrl: string | undefined) {}

  async take(tenantId: number, request: StepRequest, onProgress: OnProgress): Promise<boolean> {
    const thread = this.#borrow(tenantId);
    try {
      return await withHeapPaced(() => thread.take(request, onProgress));
    } finally {
      const timer = setTimeout(() => this.#idle.delete(idle) && thread.end(), IDLE_MS).unref();
      const idle = { thread, tenantId, timer };
      this.#idle.add(idle);
    }
  }

  /** The one that took the tenant's last step may still have its claims. */
  #borrow(tenantId: number): StepThread {
    const alive = [...this.#idle].filter(({ thread }) => !thread.hasEnded);
    const idle = alive.findLast((one) => one.tenantId === tenantId) ?? alive[0];
    if (!idle) return new StepThread(this.databaseUrl);
    this.#idle.delete(idle);
    clearTimeout(idle.timer);
    return idle.thread;
  }
}
