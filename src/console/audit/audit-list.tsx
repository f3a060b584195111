import type { ReactNode } from "react";
import type { AuditEntry } from "../api/documents.js";
import { useWorkerNames } from "../ui/people.js";
import { Time } from "../ui/time.js";
import { actorName, tokenOf } from "../words/actors.js";
import { deedOf, workersIn } from "./deeds.js";

export function AuditList({ entries }: { entries: AuditEntry[] }): ReactNode {
  const who = useWorkerNames(entries.flatMap(workersIn));
  return (
    <ol className="timeline">
      {entries.map((entry) => (
        <li key={JSON.stringify(entry)}>
          <p>
            <strong>{actorName(entry.actor)}</strong> {deedOf(entry, who)}
          </p>
          {entry.reason && <blockquote>{entry.reason}</blockquote>}
          <p className="hint">
            <Time at={entry.at} form="full" />
            {tokenOf(entry.actor) && ` · with ${tokenOf(entry.actor)}`}
            {typeof entry.details.effective === "string" && ` · dated ${entry.details.effective}`}
          </p>
        </li>
      ))}
    </ol>
  );
}
