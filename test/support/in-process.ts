import { runCommand } from "../../src/cli/run.js";

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

let isTaken = false;

/** A process has one environment, one folder and one output, which only one command can borrow. */
export function isProcessTaken(): boolean {
  return isTaken;
}

/** Runs `orgline` in the test's own process, which saves the second that Node takes to load it. */
export async function runInProcess(args: string[], folder: string, env: NodeJS.ProcessEnv): Promise<Result> {
  const own = { folder: process.cwd(), env: process.env, exitCode: process.exitCode };
  process.chdir(folder);
  process.env = env;
  process.exitCode = 0;
  isTaken = true;
  const [stdout, stderr] = [capture(process.stdout), capture(process.stderr)];
  try {
    await runCommand(args);
    return { status: Number(process.exitCode), stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    stdout.release();
    stderr.release();
    isTaken = false;
    process.exitCode = own.exitCode;
    process.env = own.env;
    process.chdir(own.folder);
  }
}

function capture(stream: NodeJS.WriteStream) {
  const { write } = stream;
  const chunks: Buffer[] = [];
  stream.write = (chunk: string | Uint8Array) => chunks.push(Buffer.from(chunk)) > 0;
  return {
    text: () => Buffer.concat(chunks).toString(),
    release: () => {
      stream.write = write;
    },
  };
}
