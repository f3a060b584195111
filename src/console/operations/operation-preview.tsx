import type { ReactNode } from "react";
import type { Run } from "../api/documents.js";
import { Changes } from "../runs/changes.js";
import { RunFindings } from "../runs/run-findings.js";
import { Notes, Notice } from "../ui/notice.js";
import { plural } from "../words/numbers.js";
import { upright } from "../words/text.js";

/** The dry run of an operation. */
export function OperationPreview({ run }: { run: Run }): ReactNode {
  const { steps = [], changes = {}, effect } = run.summary ?? {};
  const notes = run.plainNotes;
  const { closed = 0, opened = 0 } = effect ?? {};
  return (
    <>
      {steps.length > 0 && (
        <section className="preview stack close" aria-label="What will happen">
          <div className="section-head">
            <h3>What will happen</h3>
            <span className="muted" role="status">
              {closed > 0 && `It settles ${plural(closed, "finding")}`}
            </span>
          </div>
          <Steps steps={steps} />
          {Object.values(changes).some(Boolean) && <Changes run={run} pageSize={6} />}
        </section>
      )}
      <Notes notes={steps.length + notes.length > 0 ? notes : ["There is nothing to do."]} />
      {opened > 0 && (
        <Notice tone="warning" title={`This opens ${plural(opened, "new finding")}`}>
          <RunFindings runId={run.id} />
        </Notice>
      )}
    </>
  );
}

export function Steps({ steps }: { steps: string[] }): ReactNode {
  return [...new Set(steps)].map((step) => <p key={step}>{upright(step)}</p>);
}
