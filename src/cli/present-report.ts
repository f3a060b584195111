import { holdsSomething, type Report } from "../quarantine/reports/report.js";
import type { TenantOptions } from "./options.js";
import { present } from "./terminal.js";
import { reportView } from "./views/report.js";

export function presentReport(options: TenantOptions, report: Report, view = reportView): void {
  present(options, report, () => view(report, options.tenant));
  if (holdsSomething(report)) process.exitCode = 2;
}
