import { readFileSync } from "node:fs";

export interface Peak {
  program: string;
  bytes: number;
}

const SAMPLE_EVERY_MS = 250;

/** Watches the high-water mark of every process below this one. Only Linux tells it. */
export function watchMemory(): () => Peak | undefined {
  let peak: Peak | undefined;
  function sample(): void {
    for (const pid of descendantsOf(process.pid)) {
      const status = readOrNothing(() => readFileSync(`/proc/${pid}/status`, "utf8")) ?? "";
      const bytes = Number(/^VmHWM:\s*(\d+) kB/m.exec(status)?.[1] ?? 0) * 1024;
      if (bytes > (peak?.bytes ?? 0)) peak = { program: /^Name:\s*(.*)/m.exec(status)?.[1] ?? "?", bytes };
    }
  }
  const timer = setInterval(sample, SAMPLE_EVERY_MS).unref();
  return () => {
    clearInterval(timer);
    sample();
    return peak;
  };
}

function descendantsOf(root: number): number[] {
  const family = [root];
  for (const pid of family) {
    const children = readOrNothing(() => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")) ?? "";
    family.push(...children.split(" ").filter(Boolean).map(Number));
  }
  return family.slice(1);
}

/** A process may end between being listed and being read. */
function readOrNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
