import type { ReactNode } from "react";
import type { Decision, Run } from "../api/documents.js";
import { Changes } from "../runs/changes.js";
import { RunFindings } from "../runs/run-findings.js";
import { Notes, Notice } from "../ui/notice.js";
import { Time } from "../ui/time.js";
import { count, plural } from "../words/numbers.js";

const WITHOUT_CHANGES: Partial<Record<Decision["kind"], string>> = {
  dismiss: "Whoever is held up stays so. The finding is no longer listed, until it names somebody new.",
  reject:
    "Everyone stays as they are. Orgline does not ask about the same changes again, and the source shows as blocked until it publishes.",
};

interface PreviewProps {
  run: Run;
  /** Only if it decides findings. */
  decision?: Decision;
  /** Of a finding that is dated. */
  startsAt?: string | null;
}

/** The dry run of a decision or an undo. */
export function Preview({ run, decision, startsAt }: PreviewProps): ReactNode {
  const { changes, effect } = run.summary ?? {};
  const instead = decision && WITHOUT_CHANGES[decision.kind];
  if (instead) return <Notice title="Nothing is published">{instead}</Notice>;

  const { closed = 0, opened = 0 } = effect ?? {};
  const totals = Object.entries({
    join: changes?.joiners,
    move: changes?.movers,
    leave: changes?.leavers,
    change: changes?.updated,
  });
  const facts = [
    ...totals.flatMap(([verb, people]) =>
      people ? `${count(people)} ${verb}${people === 1 ? "s" : ""}` : [],
    ),
    ...(closed > 0 ? [`${plural(closed, "finding")} ${closed === 1 ? "closes" : "close"}`] : []),
    ...(closed === 0 && decision ? ["the finding stays open"] : []),
  ];
  return (
    <>
      {decision?.kind === "merge" && (
        <Notice title="Two records become one person">
          The record that goes is listed below as leaving. The person keeps their access, and both worker ids.
        </Notice>
      )}
      {startsAt && (
        <Notice title="This fix is dated">
          It takes effect on <Time at={startsAt} form="day" />, and the changes below are those of that day.
          It holds until the source next changes the same value.
        </Notice>
      )}
      <section className="preview stack close" aria-label="What will be published">
        <div className="section-head">
          <h3>What will be published</h3>
          <span className="muted" role="status">
            {facts.join(" · ")}
          </span>
        </div>
        <Changes run={run} pageSize={6} />
      </section>
      <Notes notes={run.plainNotes} />
      {opened > 0 && (
        <Notice tone="warning" title={`This opens ${plural(opened, "new finding")}`}>
          <RunFindings runId={run.id} />
        </Notice>
      )}
    </>
  );
}
