import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const MIB = 1024 ** 2;
export const MEMORY_CAP = 900 * MIB;
/** Against a hang. What is quadratic in these inputs takes minutes. */
export const TIME_CAP_MS = 45_000;
const SCRIPT = fileURLToPath(new URL("capped-child.js", import.meta.url));

/** The built product in a process with little memory. Create it at the top of a test file. */
export class CappedProcess {
  #child?: ChildProcess;

  constructor(private readonly heapMib: number) {
    afterAll(() => this.stop());
  }

  /** Gives the result, or the message of a refusal. Throws on any other error, on death and on a hang. */
  async run(job: string, argument: unknown): Promise<string> {
    this.#child ??= start(this.heapMib);
    const child = this.#child;
    const done = new AbortController();
    const { signal } = done;
    const timer = setTimeout(() => child.kill("SIGKILL"), TIME_CAP_MS);
    child.send({ job, argument });
    const { result, crash } = await Promise.race([
      once(child, "message", { signal }).then(([message]) => message),
      once(child, "exit", { signal }).then(() => ({
        crash: child.killed ? "It hung." : "The process died.",
      })),
    ]);
    clearTimeout(timer);
    done.abort();
    if (crash === undefined) return result;
    this.stop();
    throw new Error(crash);
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}

/** Linux counts all that a process can write to against `ulimit -d`, buffers too. */
function start(heapMib: number): ChildProcess {
  const node = [process.execPath, `--max-old-space-size=${heapMib}`, SCRIPT];
  const script = `ulimit -c 0 && ulimit -d ${MEMORY_CAP / 1024} && exec "$@"`;
  return spawn("sh", ["-c", script, "sh", ...node], { stdio: ["ignore", "ignore", "ignore", "ipc"] });
}
