import { holdsRun } from "../../engine/verify/finding.js";
import type { MovementList } from "./movements.js";
import type { Report } from "./report.js";

/** A report with counts in place of its lists, which can name everyone. */
export interface Summary extends Pick<Report, "counts" | "notes" | "layout" | "steps" | "result"> {
  errors: number;
  warnings: number;
  /** Whether it has a finding that holds a whole run. */
  hasSpike: boolean;
  changes?: Record<keyof MovementList, number>;
  effect?: { closed: number; opened: number };
}

export function summaryOf(report: Report): Summary {
  const { counts, notes, layout, steps, result, findings, unlisted, changes, effect } = report;
  const errors = findings.filter(({ severity }) => severity === "error").length;
  return {
    counts,
    notes,
    layout,
    steps,
    result,
    errors: errors + (unlisted?.errors ?? 0),
    warnings: findings.length - errors + (unlisted?.warnings ?? 0),
    hasSpike: findings.some(holdsRun),
    changes: changes && lengthsOf(changes),
    effect: effect && lengthsOf(effect),
  };
}

function lengthsOf<Name extends string>(lists: Record<Name, unknown[]>): Record<Name, number> {
  const lengths = Object.entries<unknown[]>(lists).map(([name, list]) => [name, list.length]);
  return Object.fromEntries(lengths);
}
