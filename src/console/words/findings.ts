import type { Brief, QueuedBrief } from "../api/documents.js";
import { count, people } from "./numbers.js";

export { FINDING_TITLES } from "../../reports/titles.js";

export function reachOf({
  code,
  severity,
  named,
  waiting,
  dependants,
}: Brief & Pick<QueuedBrief, "dependants">): string {
  if (code === "churn_spike") return `${count(named)} would leave`;
  if (code === "change_spike") return `${count(named)} would change`;
  if (code === "leaver_has_dependants" && dependants === 0) return "Needs a decision";
  // A run's report does not count them.
  if (code === "leaver_has_dependants" && !dependants) return "Holds up a team";
  if (severity === "error") return `Holds up ${people((dependants ?? named) + waiting)}`;
  return named > 0 ? `Affects ${people(named)}` : "Warning";
}
