import type { Probe } from "../../probe/probe.js";
import { plain } from "../../wording.js";
import { colour } from "../terminal.js";
import { columnsView } from "./report.js";
import { tableView } from "./table.js";

export function probeView({ source, layout, people, notes }: Probe): string[] {
  const rows = people.map(({ id, name, email, manager, title, department, status }) =>
    [id, name, email, manager, title, department, status].map((value) => value ?? ""),
  );
  const faults = people.flatMap(({ id = "A row", faults = [] }) =>
    faults.map(({ problem, remedy }) => `${id}: ${problem}. ${remedy}`),
  );
  const headers = ["Id", "Name", "Email", "Manager", "Title", "Department", "Status"];
  return [
    colour.bold(`The source "${source}" works. Nothing was changed.`),
    ...(layout ? [...columnsView(layout), "", ...tableView(rows, headers)] : []),
    ...[...faults, ...notes].map(plain),
  ];
}
