import type { Report } from "../src/quarantine/reports/report.js";
import { PEOPLE, ROUNDS, type Timing, timeCommand, timingsView } from "./harness.js";
import { generateRows, withOnePercentChanged, writeRoster } from "./roster.js";

/** The undo of a night's sync, at once and after two more nights, against that sync itself. */
export async function benchUndo(folder: string): Promise<string[]> {
  const rows = generateRows(PEOPLE);
  const right = writeRoster(folder, "right", rows);
  const wrong = writeRoster(folder, "wrong", withOnePercentChanged(rows), 3);

  const sync: Timing = { work: "A full sync in which 1% changed", seconds: [] };
  const against = (work: string, ratio: number): Timing => ({
    work,
    seconds: [],
    goal: { baseline: sync, ratio },
  });
  const [atOnce, later] = [against("Its undo", 2), against("Its undo, two full syncs later", 4)];

  for (let round = 1; round <= ROUNDS; round += 1) {
    const run = async (timing: Timing | undefined, ...args: string[]): Promise<string> => {
      let runId = "";
      const seconds = await timeCommand<Report>([...args, "--tenant", `undo-${round}`], (report) => {
        runId = report.runId ?? "";
        return report.status === "published";
      });
      timing?.seconds.push(seconds);
      return runId;
    };
    await run(undefined, "sync", right);
    await run(atOnce, "undo", await run(sync, "sync", wrong), "--reason", "The wrong file");
    const earlier = await run(undefined, "sync", wrong);
    for (let night = 0; night < 2; night += 1) await run(undefined, "sync", right);
    await run(later, "undo", earlier, "--reason", "The wrong file");
  }
  return [`Undo among ${PEOPLE.toLocaleString("en-US")} people`, ...timingsView([sync, atOnce, later])];
}
