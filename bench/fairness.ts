import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../src/quarantine/reports/report.js";
import { delaysView, isLoadOf, PEOPLE, secondsOf, timeCommand } from "./harness.js";
import { generateRows, writeRoster } from "./roster.js";
import { createUsers, send, userOf } from "./scim-client.js";
import type { CreateDatabase } from "./servers.js";
import { withOrgline } from "./servers.js";

const FEW = 100;
const IDLE_PUSHES = 30;

/** A small tenant's pushes and reads, while the same server and worker load a large tenant. */
export async function benchFairness(createDatabase: CreateDatabase, folder: string): Promise<string[]> {
  const file = writeRoster(folder, "neighbour", generateRows(PEOPLE));
  const url = await createDatabase("fairness");
  return withOrgline(url, async (small) => {
    await createUsers(small, 0, FEW);
    await small.published();
    let users = FEW;

    async function probe(goesOn: (pushes: number) => boolean): Promise<Record<"pushes" | "reads", number[]>> {
      const [pushes, reads]: [number[], number[]] = [[], []];
      while (goesOn(pushes.length)) {
        await sleep((37 * users) % 150);
        pushes.push(
          await secondsOf(() => send(small, "POST", "/Users", userOf(users++)).then(small.published)),
        );
        reads.push(await secondsOf(() => send(small.api, "GET", "/people?limit=100")));
      }
      return { pushes, reads };
    }

    async function loadNeighbours(): Promise<void> {
      for (const round of [1, 2, 3])
        await timeCommand<Report>(
          ["sync", file, "--tenant", `large-${round}`],
          ({ counts }) => isLoadOf(PEOPLE)(counts),
          { DATABASE_URL: url },
        );
    }

    const alone = await probe((pushes) => pushes < IDLE_PUSHES);
    let isLoading = true;
    const loading = loadNeighbours().finally(() => {
      isLoading = false;
    });
    const [beside] = await Promise.all([probe(() => isLoading), loading]);
    await small.requireMembers(users);
    return [
      `From push to publication, alone: ${delaysView(alone.pushes, 1)}`,
      `Beside first loads of ${PEOPLE}: ${delaysView(beside.pushes, 1)}`,
      `A read of the API, alone: ${delaysView(alone.reads, 0.1)}`,
      `Beside first loads of ${PEOPLE}: ${delaysView(beside.reads, 0.1)}`,
    ];
  });
}
