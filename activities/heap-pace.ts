import { setFlagsFromString } from "node:v8";

/** What a process is to stay under, as long as what it needs fits. */
const TARGET_BYTES = 1.75e9;
const [LEAST_PERCENT, MOST_PERCENT] = [8, 150];
const LOOK_EVERY_MS = 100;

/**
 * Has garbage collected the more often, the more memory the process has. Left to itself, V8 lets a heap
 * grow to several times what is in use. A limit would do the same, but fail a tenant that needs more.
 */
export async function withHeapPaced<T>(work: () => Promise<T>): Promise<T> {
  const timer = setInterval(() => {
    const room = Math.round(100 * (TARGET_BYTES / process.memoryUsage.rss() - 1));
    letHeapGrow(Math.max(room, LEAST_PERCENT));
  }, LOOK_EVERY_MS);
  return work().finally(() => {
    clearInterval(timer);
    letHeapGrow();
  });
}

/** By how much of what is in use, before it is next collected. */
export function letHeapGrow(percent = MOST_PERCENT): void {
  setFlagsFromString(`--heap-growing-percent=${Math.min(percent, MOST_PERCENT)}`);
}
