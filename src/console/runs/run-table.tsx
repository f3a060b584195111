import { History } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { sourceAddress } from "../addresses.js";
import type { ListedRun } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { type Column, Table } from "../ui/table.js";
import { Time } from "../ui/time.js";
import { actorName } from "../words/actors.js";
import { count } from "../words/numbers.js";
import { RunBadge, runName } from "./status.js";

const COLUMNS: Column<ListedRun>[] = [
  { title: "Run", cell: nameOf },
  { title: "Result", cell: ({ status }) => <RunBadge status={status} /> },
  { title: "Source", cell: ({ source }) => <Link href={sourceAddress(source)}>{source}</Link> },
  { title: "Changes", cell: changesOf },
  { title: "Started", cell: ({ startedAt }) => <Time at={startedAt} /> },
  { title: "By", cell: ({ actor }) => actorName(actor) },
];

export function RunTable({ source }: { source?: string }): ReactNode {
  const runs = usePages<ListedRun>("/runs", { source, limit: 25 }, { everyMs: 10_000 });
  const columns = COLUMNS.filter(({ title }) => !source || title !== "Source");
  return (
    <>
      <Loaded from={runs}>
        {(rows) =>
          rows.length > 0 ? (
            <Table label="Runs" columns={columns} rows={rows} keyOf={({ id }) => id} />
          ) : (
            <Empty icon={History} title="No runs yet">
              <p>Each import and each sync is listed here, with what it changed.</p>
            </Empty>
          )
        }
      </Loaded>
      <ShowMore of={runs} />
    </>
  );
}

function nameOf({ id, undoOf }: ListedRun): ReactNode {
  return (
    <>
      <Link href={`/runs/${id}`}>{runName(id)}</Link>
      {undoOf && <span className="muted"> undoes {runName(undoOf).toLowerCase()}</span>}
    </>
  );
}

function changesOf({ counts }: ListedRun): ReactNode {
  const parts = Object.entries({ in: counts?.added, changed: counts?.changed, out: counts?.removed });
  const text = parts.flatMap(([what, people]) => (people ? `${count(people)} ${what}` : [])).join(", ");
  return text || <span className="muted">None</span>;
}
