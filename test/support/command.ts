import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { afterAll, inject } from "vitest";
import { packageRoot } from "../../src/platform/runtime/package-root.js";
import { createTemporaryHome } from "./global-setup.js";
import { isProcessTaken, type Result, runInProcess } from "./in-process.js";

export type { Result };

export const PROGRAM = join(packageRoot(), "bin/orgline.js");

/** Runs the built `orgline` in a folder of its own. Create it at the top of a test file. */
export class Shell {
  readonly folder = createTemporaryHome();
  readonly #env: NodeJS.ProcessEnv;
  readonly #children = new Set<ChildProcess>();

  constructor(databaseUrl: string) {
    this.#env = {
      PATH: process.env.PATH,
      DATABASE_URL: databaseUrl,
      ORGLINE_SECRET_KEY: process.env.ORGLINE_SECRET_KEY,
      TEMPORAL_ADDRESS: inject("temporalAddress"),
    };
    afterAll(() => {
      for (const child of this.#children) child.kill("SIGKILL");
      rmSync(this.folder, { recursive: true, force: true });
    });
  }

  write(name: string, content: string): string {
    writeFileSync(join(this.folder, name), content);
    return name;
  }

  /** In the test's process. The command is split at spaces; further arguments go as they are. */
  async run(command: string, ...rest: string[]): Promise<Result> {
    return this.runHereWith({}, command, ...rest);
  }

  /** Commands that overlap do run at once: all but the first get a process of their own. */
  async runHereWith(env: NodeJS.ProcessEnv, command: string, ...rest: string[]): Promise<Result> {
    if (isProcessTaken()) return this.runWith(env, command, ...rest);
    return runInProcess([...command.split(" "), ...rest], this.folder, { ...this.#env, ...env });
  }

  /** In a process of its own: for a test of the process, or of a variable that is read as it starts. */
  async runWith(env: NodeJS.ProcessEnv, command: string, ...rest: string[]): Promise<Result> {
    const child = this.#spawn([...command.split(" "), ...rest], env);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "exit"),
    ]);
    return { status, stdout, stderr };
  }

  async json(command: string, ...rest: string[]) {
    return JSON.parse((await this.run(command, ...rest, "--json")).stdout);
  }

  async startWorker(): Promise<ChildProcess> {
    const worker = this.#spawn(["worker"], {});
    worker.stderr.resume();
    await once(worker.stdout, "data");
    return worker;
  }

  /** `log` grows with what the server writes to standard error. */
  async serve(
    env: NodeJS.ProcessEnv = {},
  ): Promise<{ server: ChildProcess; url: string; output: string; log: string[] }> {
    const server = this.#spawn(["serve", "--port", "0"], env);
    const log: string[] = [];
    createInterface(server.stderr).on("line", (line) => log.push(line));
    const [line] = await once(server.stdout, "data");
    return { server, url: /http\S+/.exec(String(line))?.[0] ?? "", output: String(line), log };
  }

  #spawn(args: string[], env: NodeJS.ProcessEnv) {
    const child = spawn(process.execPath, [PROGRAM, ...args], {
      cwd: this.folder,
      env: { ...this.#env, ...env },
    });
    this.#children.add(child);
    return child;
  }
}
