import type { Brief } from "../api/documents.js";
import { count, people } from "./numbers.js";

export { FINDING_TITLES } from "../../quarantine/reports/titles.js";

export function reachOf({ code, severity, named, waiting, holdsUp }: Brief & { holdsUp?: number }): string {
  if (code === "churn_spike") return `${count(named)} would leave`;
  if (code === "change_spike") return `${count(named)} would change`;
  if (severity === "warning") return named > 0 ? `Affects ${people(named)}` : "Warning";
  if (holdsUp === 0) return "Needs a decision";
  // A run's report does not count them.
  if (code === "leaver_has_dependants" && !holdsUp) return "Holds up a team";
  return `Holds up ${people(holdsUp ?? named + waiting)}`;
}
