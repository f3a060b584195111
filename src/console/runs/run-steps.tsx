import { Circle, CircleAlert, CircleCheck, CirclePause, LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import type { Run } from "../api/documents.js";
import { Time } from "../ui/time.js";
import { actorName } from "../words/actors.js";
import { plural } from "../words/numbers.js";
import { durationOf } from "../words/times.js";

const ICONS = {
  done: CircleCheck,
  running: LoaderCircle,
  failed: CircleAlert,
  held: CirclePause,
  ahead: Circle,
};

interface Step {
  title: string;
  state: keyof typeof ICONS;
  detail?: ReactNode;
}

export function RunSteps({ run }: { run: Run }): ReactNode {
  return (
    <ol className="steps" aria-label="Steps">
      {stepsOf(run).map(({ title, state, detail }) => {
        const Icon = ICONS[state];
        return (
          <li key={title} className={state}>
            <Icon role="img" aria-label={state} className={state === "running" ? "spinner" : undefined} />
            <div>
              <strong>{title}</strong>
              <span className="muted">{detail}</span>
            </div>
          </li>
        );
      })}
    </ol>
  );
}

function stepsOf(run: Run): Step[] {
  const { status, startedAt, stagedAt, finishedAt, rows, summary, file } = run;
  const took = (from: string | null, to: string | null): string =>
    from && to ? ` in ${durationOf(from, to)}` : "";
  const received = (
    <>
      <Time at={startedAt} form="full" /> · {actorName(run.actor)}
    </>
  );
  const stages: [title: string, isDone: boolean, detail: ReactNode][] = [
    ["Received", file !== null, received],
    ["Read", rows !== null, `${plural(rows ?? 0, "row")}${took(startedAt, stagedAt)}`],
    ["Checked", summary !== null, `${plural((summary?.errors ?? 0) + (summary?.warnings ?? 0), "finding")}`],
    ["Published", status === "published", `Done${took(startedAt, finishedAt)}`],
  ];
  const current = stages.findIndex(([, isDone]) => !isDone);
  return stages.map(([title, isDone, detail], index) => {
    if (isDone) return { title, state: "done", detail };
    return { title, ...(index === current ? STOPS[status] : { state: "ahead" }) };
  });
}

/** The first step that is not done. */
const STOPS: Record<Run["status"], Omit<Step, "title">> = {
  received: { state: "running" },
  published: { state: "done" },
  failed: { state: "failed", detail: "Failed" },
  held: { state: "held", detail: "Waits for a decision" },
  rejected: { state: "ahead", detail: "No: it was rejected" },
  dry_run: { state: "ahead", detail: "No: only a preview" },
  superseded: { state: "ahead", detail: "No: a newer run came" },
  undone: { state: "ahead", detail: "Yes, and undone since" },
  skipped: { state: "ahead", detail: "There was nothing new" },
};
