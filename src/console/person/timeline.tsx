import type { ReactNode } from "react";
import { Link } from "wouter";
import type { List, TimelineEntry } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { FieldChange } from "../runs/changes.js";
import { runName } from "../runs/status.js";
import { Section } from "../ui/page.js";
import { useWorkerNames } from "../ui/people.js";
import { Loaded } from "../ui/states.js";
import { Time } from "../ui/time.js";
import { sourceName } from "../words/actors.js";
import { valueText } from "../words/fields.js";

export function Timeline({ path }: { path: string }): ReactNode {
  const history = useApi<List<TimelineEntry>>(`${path}/history`);
  const moves =
    history.data?.items.flatMap(({ changes }) => changes.filter(({ field }) => field === "manager")) ?? [];
  const who = useWorkerNames(moves.flatMap(({ to }) => (to ? String(to) : [])));
  const show = (field: string, value: unknown): ReactNode =>
    field === "manager" && value ? who(String(value)) : valueText(field, value);

  return (
    <Section title="Timeline">
      <Loaded from={history}>
        {({ items }) =>
          items.length === 0 ? (
            <p className="muted">Nothing has been published of them.</p>
          ) : (
            <ol className="timeline">
              {items.toReversed().map(({ validFrom, scheduled, source, runId, changes }) => (
                <li key={`${validFrom} ${source}`}>
                  <p>
                    <strong>
                      <Time at={validFrom} form="day" />
                    </strong>{" "}
                    {scheduled && <span className="badge info">Still to come</span>}{" "}
                    <span className="hint">
                      {sourceName(source)}
                      {runId && (
                        <>
                          , in <Link href={`/runs/${runId}`}>{runName(runId).toLowerCase()}</Link>
                        </>
                      )}
                    </span>
                  </p>
                  {changes.map(({ field, from, to }) => (
                    <FieldChange
                      key={field}
                      field={field}
                      from={from !== null && show(field, from)}
                      to={show(field, to)}
                    />
                  ))}
                </li>
              ))}
            </ol>
          )
        }
      </Loaded>
    </Section>
  );
}
