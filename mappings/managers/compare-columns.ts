import type { Context } from "../detect/context.js";
import { sampleOf } from "./evidence.js";
import type { Resolved } from "./resolve-column.js";

/** How many distinct pairs of cells in two columns name one person, or one who is over the other, or neither. */
export interface Comparison {
  same: number;
  firstAbove: number;
  secondAbove: number;
  unrelated: number;
}

export function disagreements({ firstAbove, secondAbove, unrelated }: Comparison): number {
  return firstAbove + secondAbove + unrelated;
}

/** Someone is over a person if that person's own row names them, in any of the columns. */
export function compareColumns(
  { columns }: Context,
  [first, second]: [Resolved, Resolved],
  all: readonly Resolved[],
): Comparison {
  const workerOf = (row: number): string | number => columns.id?.cells[row] ?? row;
  const overlap = (some: number[], others: number[]): boolean => {
    const workers = new Set(some.map(workerOf));
    return others.some((row) => workers.has(workerOf(row)));
  };
  const isOver = (upper: number[], lower: number[]): boolean =>
    lower.some((row) => all.some((link) => overlap(upper, link.rowsOf(link.cells[row] ?? ""))));

  const comparison = { same: 0, firstAbove: 0, secondAbove: 0, unrelated: 0 };
  const pairs = new Map(first.cells.map((cell, row) => [`${cell}\n${second.cells[row]}`, row]));
  for (const pair of sampleOf([...pairs.keys()])) {
    const row = pairs.get(pair) as number;
    const [one, other] = [first.rowsOf(first.cells[row] ?? ""), second.rowsOf(second.cells[row] ?? "")];
    if (one.length === 0 || other.length === 0) continue;
    if (overlap(one, other)) comparison.same += 1;
    else if (isOver(one, other)) comparison.firstAbove += 1;
    else if (isOver(other, one)) comparison.secondAbove += 1;
    else comparison.unrelated += 1;
  }
  return comparison;
}
