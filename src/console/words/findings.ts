import type { Brief } from "../api/documents.js";
import { count, people } from "./numbers.js";

export { FINDING_TITLES } from "../../reports/titles.js";

export function reachOf({ code, severity, named, waiting }: Brief): string {
  if (code === "churn_spike") return `${count(named)} would leave`;
  if (severity === "error") return `Holds up ${people(named + waiting)}`;
  return named > 0 ? `About ${people(named)}` : "Warning";
}
