import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Correction, List, TimelineEntry } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { FieldChange } from "../runs/changes.js";
import { runName } from "../runs/status.js";
import { useMe } from "../session/session.js";
import { Button } from "../ui/button.js";
import { Section } from "../ui/page.js";
import { useWorkerNames } from "../ui/people.js";
import { Loaded } from "../ui/states.js";
import { Time } from "../ui/time.js";
import { useAddress } from "../ui/use-address.js";
import { useTimes } from "../ui/use-times.js";
import { sourceName } from "../words/actors.js";
import { valueText } from "../words/fields.js";
import { isoDayOf, localTimeOf } from "../words/times.js";

type History = List<TimelineEntry> & { corrections: Correction[] };

export function Timeline({ path }: { path: string }): ReactNode {
  const history = useApi<History>(`${path}/history`, { knownAt: useTimes().times.knownAt });
  const { items = [], corrections = [] } = history.data ?? {};
  // A correction comes below the entry that it left, if it left one.
  const entries = [...corrections, ...items]
    .sort((a, b) => Date.parse(a.validFrom) - Date.parse(b.validFrom))
    .reverse();
  const moves = entries.flatMap(({ changes }) => changes.filter(({ field }) => field === "manager"));
  const who = useWorkerNames(
    moves.flatMap(({ from, to }) => [from, to].flatMap((one) => (one ? String(one) : []))),
  );
  const show = (field: string, value: unknown): ReactNode =>
    field === "manager" && value ? who(String(value)) : valueText(field, value);

  return (
    <Section title="Timeline">
      <Loaded from={history}>
        {() =>
          entries.length === 0 ? (
            <p className="muted">Nothing has been published of them.</p>
          ) : (
            <ol className="timeline">
              {entries.map((entry) => (
                <li key={`${entry.validFrom} ${"source" in entry ? entry.source : entry.recordedAt}`}>
                  <p>
                    <strong>
                      <Time at={entry.validFrom} form="day" />
                    </strong>{" "}
                    {"source" in entry ? <Origin entry={entry} /> : <CorrectionOrigin correction={entry} />}
                  </p>
                  {entry.changes.map(({ field, from, to }) => (
                    <FieldChange
                      key={field}
                      field={field}
                      from={from !== null && show(field, from)}
                      to={show(field, to)}
                    />
                  ))}
                  {!("source" in entry) && <KnownBefore correction={entry} />}
                </li>
              ))}
            </ol>
          )
        }
      </Loaded>
    </Section>
  );
}

function Origin({ entry: { scheduled, source, runId } }: { entry: TimelineEntry }): ReactNode {
  return (
    <>
      {scheduled && <span className="badge info">Still to come</span>}{" "}
      <span className="hint">
        {sourceName(source)}
        <InRun id={runId} />
      </span>
    </>
  );
}

function CorrectionOrigin({ correction: { recordedAt, runId } }: { correction: Correction }): ReactNode {
  return (
    <>
      <span className="badge warning">Correction</span>{" "}
      <span className="hint">
        recorded <Time at={recordedAt} form="full" />
        <InRun id={runId} />
      </span>
    </>
  );
}

function InRun({ id }: { id: string | null }): ReactNode {
  return (
    id && (
      <>
        , in <Link href={`/runs/${id}`}>{runName(id).toLowerCase()}</Link>
      </>
    )
  );
}

function KnownBefore({ correction: { validFrom, recordedAt } }: { correction: Correction }): ReactNode {
  const [, change] = useAddress();
  const { timeZone } = useMe().tenant;
  function show(): void {
    change({
      day: isoDayOf(validFrom, timeZone),
      knownOn: localTimeOf(Date.parse(recordedAt) - 1, timeZone),
    });
    scrollTo(0, 0);
  }
  return (
    <Button tone="quiet" onClick={show}>
      See it as it was known before
    </Button>
  );
}
