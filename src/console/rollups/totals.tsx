import type { ReactNode } from "react";
import type { Totals } from "../api/documents.js";
import { Figures } from "../ui/figures.js";
import { type Column, Scroller, Table } from "../ui/table.js";
import { count } from "../words/numbers.js";

export function TotalFigures({ totals: { headCount, customers, metrics } }: { totals: Totals }): ReactNode {
  const sums = Object.entries(metrics).map(([label, value]) => ({ label, value }));
  return (
    <Figures
      figures={[{ label: "Head count", value: headCount }, { label: "Customers", value: customers }, ...sums]}
    />
  );
}

export interface Part extends Totals {
  key: string;
  name: ReactNode;
}

/** The parts of a roll-up, each with a bar for its share of the largest. */
export function PartsTable({
  title,
  whole,
  parts,
}: {
  title: string;
  whole: Totals;
  parts: Part[];
}): ReactNode {
  const largest = Math.max(1, ...parts.map(({ headCount }) => headCount));
  const columns: Column<Part>[] = [
    { title, cell: ({ name }) => name },
    {
      title: "Head count",
      cell: ({ headCount }) => (
        <span className="share">
          <span>{count(headCount)}</span>
          <svg aria-hidden="true">
            <rect width={`${(100 * headCount) / largest}%`} height="100%" rx="3" />
          </svg>
        </span>
      ),
    },
    { title: "Customers", cell: ({ customers }) => count(customers) },
    ...Object.keys(whole.metrics).map((name) => ({
      title: name,
      cell: ({ metrics }: Part) => count(Object.hasOwn(metrics, name) ? (metrics[name] as number) : 0),
    })),
  ];
  return (
    <Scroller label={`Table of totals by ${title}`} className="totals">
      <Table label={`Totals by ${title}`} columns={columns} rows={parts} keyOf={({ key }) => key} />
    </Scroller>
  );
}
