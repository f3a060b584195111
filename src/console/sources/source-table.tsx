import type { ReactNode } from "react";
import { Link } from "wouter";
import { sourceAddress } from "../addresses.js";
import type { Source } from "../api/documents.js";
import { type Column, Table } from "../ui/table.js";
import { Time } from "../ui/time.js";
import { HEALTHS, kindName } from "./words.js";

const COLUMNS: Column<Source>[] = [
  { title: "Source", cell: ({ name }) => <Link href={sourceAddress(name)}>{name}</Link> },
  { title: "Health", cell: (source) => <HealthBadge source={source} /> },
  { title: "Kind", cell: ({ kind }) => kindName(kind) },
  {
    title: "Last run",
    cell: ({ lastRunAt }) => (lastRunAt ? <Time at={lastRunAt} /> : <span className="muted">Never</span>),
  },
  {
    title: "Next run",
    cell: ({ nextRun }) => (nextRun ? <Time at={nextRun} /> : <span className="muted">Not scheduled</span>),
  },
];

export function SourceTable({ sources }: { sources: Source[] }): ReactNode {
  return <Table label="Sources" columns={COLUMNS} rows={sources} keyOf={({ name }) => name} />;
}

export function HealthBadge({ source: { health, mode } }: { source: Source }): ReactNode {
  const [label, tone] = HEALTHS[health];
  return (
    <>
      <span className={`badge ${tone}`}>{label}</span>{" "}
      {mode === "dry_run" && <span className="badge">Previews only</span>}
    </>
  );
}
