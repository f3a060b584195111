import { Boxes, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { GraphRecord } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { Chips } from "../ui/chips.js";
import { DayField, endOf } from "../ui/day-field.js";
import { Page } from "../ui/page.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { useAddress } from "../ui/use-address.js";
import { RECORD_WORDS, setRecord } from "./forms.js";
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
  const [{ show, asOf }, change] = useAddress();
  const view = VIEWS.find(([one]) => one === show)?.[0] ?? "org_unit";
  const verb = view === "owners" ? "" : `New ${RECORD_WORDS[view].noun}`;
  const create = view !== "owners" && (
    <OperationButton key={view} form={setRecord(view, verb, verb, {})} tone="primary" icon={Plus} />
  );
  return (
    <Page
      title="Structure"
      lead="Feeds fill what they know: departments, cost centres and job codes. The rest is stated here."
      actions={create}
    >
      <div className="structure-bar">
        <Chips options={VIEWS} value={view} onChange={(chosen) => change({ show: chosen })} />
        <DayField label="As of" day={asOf} onChange={(day) => change({ asOf: day || undefined })} />
      </div>
      {view === "owners" ? (
        <Owners asOf={endOf(asOf)} />
      ) : (
        <Entities key={view} type={view} asOf={endOf(asOf)} />
      )}
    </Page>
  );
}

function Entities({ type, asOf }: { type: Entity; asOf?: string }): ReactNode {
  const records = usePages<GraphRecord>(`/graph/${type}`, { asOf, limit: 25 });
  const { noun } = RECORD_WORDS[type];
  return (
    <div className="card stack">
      <Loaded from={records}>
        {(items) =>
          items.length === 0 ? (
            <Empty icon={Boxes} title={`No ${noun}s${asOf ? " on that day" : " yet"}`} />
          ) : (
            <ul className="people rows" aria-label={`${noun}s`}>
              {items.map((record) => (
                <RecordLine key={record.subject.ref} record={record} isFixed={Boolean(asOf)}>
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
    </div>
  );
}
