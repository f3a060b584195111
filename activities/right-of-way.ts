import { setTimeout as sleep } from "node:timers/promises";

const LOOK_EVERY_MS = 100;
/** So that a worker which is never idle still gets its chores done. */
const MOST_LOOKS = 50;

/** Chores give way to the runs in the same process, which somebody is waiting for. */
export class RightOfWay {
  private underWay = 0;

  async take<T>(work: () => Promise<T>): Promise<T> {
    this.underWay += 1;
    try {
      return await work();
    } finally {
      this.underWay -= 1;
    }
  }

  async give(): Promise<void> {
    for (let look = 0; this.underWay > 0 && look < MOST_LOOKS; look += 1) await sleep(LOOK_EVERY_MS);
  }
}
