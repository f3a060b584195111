import type { Brief, QueuedBrief } from "../api/documents.js";
import { count, people } from "./numbers.js";

export { FINDING_TITLES } from "../../reports/titles.js";

export function reachOf({
  code,
  severity,
  named,
  waiting,
  dependants = named,
}: Brief & Pick<QueuedBrief, "dependants">): string {
  if (code === "churn_spike") return `${count(named)} would leave`;
  if (severity === "error") return `Holds up ${people(dependants + waiting)}`;
  return named > 0 ? `Affects ${people(named)}` : "Warning";
}
