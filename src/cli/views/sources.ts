import type { ListedSource } from "../../schedules/source-list.js";
import type { Calendar } from "../../time/calendar.js";
import { plain } from "../../wording.js";
import { tableView } from "./table.js";

const HEADERS = [
  "Name",
  "Kind",
  "Mode",
  "Schedule",
  "Last result",
  "Next run",
  "Role",
  "Id space",
  "Path or URL",
];

export function sourcesView(sources: ListedSource[], calendar: Calendar): string[] {
  if (sources.length === 0) return ["No sources yet."];
  const time = (at: Date): string => calendar.format(at.getTime() - at.getMilliseconds());
  const rows = sources.map(
    ({ name, kind, mode, schedule, lastResult, nextRun, role, idSpace, path, url }) => [
      name,
      kind,
      mode,
      Object.entries(schedule ?? {})
        .map((entry) => entry.join(" "))
        .join(", "),
      lastResult ? `${lastResult.status} ${time(lastResult.at)} (${lastResult.runId})` : "",
      nextRun ? time(nextRun) : "",
      role ?? "",
      idSpace ?? "",
      path ?? url ?? "",
    ],
  );
  const failures = sources.flatMap(({ name, lastResult }) =>
    lastResult?.status === "failed" ? ["", plain(`${name}: ${lastResult.error?.split("\n")[0]}`)] : [],
  );
  return [...tableView(rows, HEADERS), ...failures];
}
