import { plain, plural } from "../../platform/wording.js";
import type { Probe } from "../../publish/probe.js";
import { colour } from "../terminal.js";
import { columnsView } from "./report.js";
import { tableView } from "./table.js";

export function probeView({ source, layout, people, notes, sync }: Probe): string[] {
  const rows = people.map(({ id, name, email, manager, title, department, status }) =>
    [id, name, email, manager, title, department, status].map((value) => value ?? ""),
  );
  const faults = people.flatMap(({ id = "A row", faults = [] }) =>
    faults.map(({ problem, remedy }) => `${id}: ${problem}. ${remedy}`),
  );
  const headers = ["Id", "Name", "Email", "Manager", "Title", "Department", "Status"];
  const verdict = sync?.heldBecause ? "can be read, but its sync would be held" : "works";
  const errors = sync?.errors ? [`A sync would leave ${plural(sync.errors, "finding")} to decide.`] : [];
  return [
    colour.bold(`The source "${source}" ${verdict}. Nothing was changed.`),
    ...(layout ? [...columnsView(layout), "", ...tableView(rows, headers)] : []),
    ...[...faults, ...notes, ...(sync?.heldBecause ? [sync.heldBecause] : errors)].map(plain),
  ];
}
