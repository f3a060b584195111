import type { ReactNode } from "react";

/** In a narrow window it scrolls sideways, which a keyboard must be able to do too. */
export function Scroller({
  label,
  className = "",
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: only what has the focus can be scrolled by keys
    <section className={`scroller ${className}`} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

export interface Column<Row> {
  title: string;
  cell(row: Row): ReactNode;
}

interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  keyOf(row: Row): string | number;
  /** It has so few columns that it stays a table on a phone. */
  isNarrow?: boolean;
}

/** On a phone each row becomes a block, with the column's title beside each cell but the first. */
export function Table<Row>({ label, columns, rows, keyOf, isNarrow }: TableProps<Row>): ReactNode {
  return (
    <table className={isNarrow ? "table" : "table stacking"} aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title }) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {columns.map(({ title, cell }) => (
              <td key={title} data-title={title}>
                <div>{cell(row)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
