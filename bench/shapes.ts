import type { Report } from "../src/quarantine/reports/report.js";
import type { Timing } from "./harness.js";
import { isLoadOf, PEOPLE, ROUNDS, timeSync, timingsView } from "./harness.js";
import { generateRows, withManagers, writeRoster } from "./roster.js";

/** Each round is four first loads. */
const MOST_ROUNDS = 3;

/** First loads of the shapes that break a careless algorithm, against that of the usual tree. */
export async function benchShapes(folder: string): Promise<string[]> {
  const rows = generateRows(PEOPLE, { withFaults: false });
  const usual: Timing = { work: "Teams of eight", seconds: [] };
  const shapeOf = (work: string, held: number, managerOf: (index: number) => number | undefined) => ({
    timing: { work, seconds: [], goal: { baseline: usual, ratio: 3 } } as Timing,
    held,
    rows: withManagers(rows, managerOf),
  });
  const shapes = [
    { timing: usual, held: 0, rows },
    shapeOf("One chain", 0, (index) => index - 1),
    shapeOf("One manager of all", 0, () => 0),
    shapeOf("A finding on every second person", PEOPLE / 2, (index) =>
      index >= PEOPLE / 2 ? PEOPLE + index : undefined,
    ),
  ].map(({ rows, ...shape }, index) => ({ ...shape, file: writeRoster(folder, `shape-${index}`, rows) }));

  for (let round = 1; round <= Math.min(ROUNDS, MOST_ROUNDS); round += 1) {
    for (const [index, { timing, held, file }] of shapes.entries()) {
      const isRight = (counts: Report["counts"]): boolean => isLoadOf(PEOPLE)(counts) && counts.held === held;
      timing.seconds.push(await timeSync(file, `shape-${index}-${round}`, isRight));
    }
  }
  return [
    `First loads of ${PEOPLE.toLocaleString("en-US")} people`,
    ...timingsView(shapes.map(({ timing }) => timing)),
  ];
}
