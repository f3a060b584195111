import { Boxes, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { GraphRecord } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { Chips } from "../ui/chips.js";
import { Page } from "../ui/page.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { TimeControl } from "../ui/time-control.js";
import { useAddress } from "../ui/use-address.js";
import { useTimes } from "../ui/use-times.js";
import { DatedAhead } from "./dated-ahead.js";
import { addRecord, RECORD_WORDS } from "./forms.js";
import { Owners } from "./owners.js";
import { NodeLink, RecordLine } from "./record-parts.js";

type Entity = "org_unit" | "project" | "role";

const VIEWS: [Entity | "owners", string][] = [
  ["org_unit", "Org units"],
  ["project", "Projects"],
  ["role", "Job roles"],
  ["owners", "Who owns it?"],
];

export function StructurePage(): ReactNode {
  const [{ show }, change] = useAddress();
  const view = VIEWS.find(([one]) => one === show)?.[0] ?? "org_unit";
  const verb = view === "owners" ? "" : `New ${RECORD_WORDS[view].noun}`;
  const create = view !== "owners" && (
    <OperationButton key={view} form={addRecord(view, verb, verb, {})} tone="primary" icon={Plus} />
  );
  return (
    <Page
      title="Structure"
      lead="Feeds fill what they know: departments, cost centres and job codes. The rest is stated here."
      actions={create}
    >
      <div className="structure-bar">
        <Chips options={VIEWS} value={view} onChange={(chosen) => change({ show: chosen })} />
        <TimeControl />
      </div>
      {view === "owners" ? <Owners /> : <Entities key={view} type={view} />}
    </Page>
  );
}

function Entities({ type }: { type: Entity }): ReactNode {
  const { times, isNow } = useTimes();
  const records = usePages<GraphRecord>(`/graph/${type}`, { ...times, limit: 25 });
  const { noun } = RECORD_WORDS[type];
  return (
    <div className="card stack">
      <Loaded from={records}>
        {(items) =>
          items.length === 0 ? (
            <Empty icon={Boxes} title={`No ${noun}s${isNow ? " yet" : " at that time"}`} />
          ) : (
            <ul className="people rows" aria-label={`${noun}s`}>
              {items.map((record) => (
                <RecordLine key={record.subject.ref} record={record}>
                  <strong>
                    <NodeLink node={record.subject} type={type} />
                  </strong>
                </RecordLine>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore of={records} />
      <DatedAhead type={type} />
    </div>
  );
}
