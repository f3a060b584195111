import type { AuditEntry } from "../../runs/audit-trail.js";
import { tableView, timeOf } from "./table.js";

export function auditView(entries: AuditEntry[]): string[] {
  if (entries.length === 0) return ["Nothing has happened yet."];
  const rows = entries.map(({ at, actor, action, reason, details }) => [
    timeOf(at),
    actor,
    action.replace("_", " "),
    Object.entries(details)
      .map(([name, value]) => `${name} ${typeof value === "object" ? JSON.stringify(value) : value}`)
      .join(", "),
    reason ?? "",
  ]);
  return tableView(rows, ["When", "Who", "Did", "To", "Why"]);
}
