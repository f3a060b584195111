import type { ReactNode } from "react";
import type { GraphRecord, RecordType } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { ErrorNotice } from "../ui/notice.js";
import { ShowMore } from "../ui/states.js";
import { useTimes } from "../ui/use-times.js";
import { NodeLink, RecordLine } from "./record-parts.js";

interface DatedAheadProps {
  type: RecordType;
  filter?: { subject?: string; object?: string };
}

/** What is to start or change after the time that the page shows, if anything is. */
export function DatedAhead({ type, filter }: DatedAheadProps): ReactNode {
  const ahead = usePages<GraphRecord>(`/graph/${type}/ahead`, { ...filter, ...useTimes().times, limit: 25 });
  if (!ahead.data?.length)
    return <ErrorNotice error={ahead.error} title="What is dated ahead could not be loaded" />;
  return (
    <div className="stack close">
      <h3>Dated ahead</h3>
      <ul className="people rows" aria-label="Dated ahead">
        {ahead.data.map((record) => (
          <RecordLine key={`${record.subject.ref} ${record.validFrom}`} record={record} isAhead>
            <strong>
              <NodeLink node={record.subject} type={type} />
              {renamingOf(record)}
            </strong>
          </RecordLine>
        ))}
      </ul>
      <ShowMore of={ahead} />
    </div>
  );
}

function renamingOf({ subject, attributes: { name = subject.name } }: GraphRecord): string {
  return name === subject.name ? "" : `, to be called ${name}`;
}
