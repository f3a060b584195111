import type { ReactNode } from "react";
import type { ListedRun, Run } from "../api/documents.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { people } from "../words/numbers.js";

const RUN_STATUSES: Record<ListedRun["status"], [label: string, tone: string]> = {
  received: ["Running", "info"],
  published: ["Published", "good"],
  dry_run: ["Preview only", ""],
  held: ["Held", "danger"],
  rejected: ["Rejected", ""],
  superseded: ["Overtaken", ""],
  skipped: ["Nothing new", ""],
  undone: ["Undone", "warning"],
  failed: ["Failed", "danger"],
};

export function RunBadge({ status }: Pick<ListedRun, "status">): ReactNode {
  const [label, tone] = RUN_STATUSES[status];
  return <span className={`badge ${tone}`}>{label}</span>;
}

export function runName(id: string): string {
  return `Run ${id.replace("r_", "")}`;
}

const STEPS: Record<NonNullable<Run["progress"]>["step"], string> = {
  storing: "Storing the file",
  fetching: "Fetching from the source",
  reading: "Reading the rows",
  comparing: "Comparing with what is known",
  verifying: "Checking the tree",
  publishing: "Publishing",
};

export function RunProgress({ run: { progress, stagedAt } }: { run: Run }): ReactNode {
  const step = progress ? STEPS[progress.step] : stagedAt ? STEPS.verifying : "Starting";
  const label = progress?.records ? `${step}: ${people(progress.records)} so far` : `${step}…`;
  return <ProgressBar label={label} share={progress?.fraction} />;
}
