import { openSync, readFileSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Home } from "./home.js";

const ROTATE_ABOVE_BYTES = 5 * 1024 * 1024;
const LINES_SHOWN = 8;

/** A process's log file, read from the point at which that process started. */
export class Log {
  readonly path: string;
  private start: number;

  constructor(home: Home, name: string) {
    this.path = join(home.logs, `${name}.log`);
    this.start = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    if (this.start > ROTATE_ABOVE_BYTES) {
      renameSync(this.path, `${this.path}.old`);
      this.start = 0;
    }
  }

  /** Returns a file descriptor, which the caller closes. */
  open(): number {
    return openSync(this.path, "a", 0o600);
  }

  read(): string {
    return readFileSync(this.path).subarray(this.start).toString();
  }

  /** The problem, followed by the process's last words and where to read more. */
  explain(problem: string): string {
    const lines = this.read().split("\n").filter(Boolean).slice(-LINES_SHOWN);
    return [problem, ...lines.map((line) => `  ${line}`), `The full log is ${this.path}.`].join("\n");
  }
}
