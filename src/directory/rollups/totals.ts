import { groupBy } from "../../platform/lists.js";

export interface Totals {
  /** Members with access. "Unmapped Manager" is nobody. */
  headCount: number;
  customers: number;
  /** The sums, by name. */
  metrics: Record<string, number>;
}

/** One figure of one part of a roll-up, or with a null part of the whole. */
export type Figure = [
  part: string | null,
  kind: "heads" | "customers" | "metric",
  name: string,
  value: number,
];

/** The totals of the whole, and of each part. */
export function totalsOf(figures: readonly Figure[]): { whole: Totals; parts: Map<string, Totals> } {
  const sum = (own: readonly Figure[]): Totals => ({
    headCount: own.find(([, kind]) => kind === "heads")?.[3] ?? 0,
    customers: own.find(([, kind]) => kind === "customers")?.[3] ?? 0,
    metrics: Object.fromEntries(
      own.filter(([, kind]) => kind === "metric").map(([, , name, value]) => [name, value]),
    ),
  });
  const byPart = groupBy(figures, ([part]) => part ?? undefined);
  return {
    whole: sum(figures.filter(([part]) => part === null)),
    parts: new Map([...byPart].map(([part, own]) => [part, sum(own)])),
  };
}

/**
 * Sums a table `fact (part, kind, name, value)`. In PostgreSQL, because decimals such as money add up
 * exactly there.
 */
export const SUM_OF_FACTS = `
  select part::text, kind, name, sum(value)::double precision
  from fact
  group by grouping sets ((part, kind, name), (kind, name))
  order by name`;
