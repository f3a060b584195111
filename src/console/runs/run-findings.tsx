import type { ReactNode } from "react";
import type { Brief } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { FINDING_TITLES, reachOf } from "../words/findings.js";
import { upright } from "../words/text.js";

/** Those of a dry run are not in the quarantine, so there is nothing to link to. */
export function RunFindings({ runId }: { runId: string }): ReactNode {
  const findings = usePages<Brief>(`/runs/${runId}/findings`, { limit: 10 });
  return (
    <>
      <Loaded from={findings}>
        {(items) => (
          <ul className="plain-findings" aria-label="Findings">
            {items.map((finding) => (
              <li key={finding.id}>
                <div>
                  <strong>{FINDING_TITLES[finding.code]}</strong>
                  <span className="muted">{upright(finding.message)}</span>
                  <span className="hint">{finding.plainRemedy}</span>
                </div>
                <span className={`badge ${finding.severity === "error" ? "danger" : "warning"}`}>
                  {reachOf(finding)}
                </span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <ShowMore of={findings} />
    </>
  );
}
