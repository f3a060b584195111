import type { ReactNode } from "react";
import type { GraphNode, GraphRecord, PersonContext, RecordType } from "../api/documents.js";
import { addRecord } from "../graph/forms.js";
import { NodeLink, RecordLine } from "../graph/record-parts.js";
import { OperationButton } from "../operations/operation-button.js";
import { useMay } from "../session/session.js";
import { Section } from "../ui/page.js";
import { PersonLine } from "../ui/people.js";
import { useTimes } from "../ui/use-times.js";
import { nameOf } from "../words/fields.js";

/** What is around a person, beyond the tree. A part that is empty is shown only to those who can fill it. */
export function InOrganisation({ context }: { context: PersonContext }): ReactNode {
  const { person, positions, dottedLines, dottedReports, projects, roles, alternate, orgUnits, teams } =
    context;
  const { isPast } = useTimes();
  const mayAdd = useMay("admin") && !isPast && person.status !== "terminated";
  function part(
    title: string,
    present: GraphRecord[],
    heading: (record: GraphRecord) => ReactNode,
    type?: RecordType,
  ): ReactNode {
    const ahead = context.ahead.filter((record) => record.type === type);
    const records = [...present, ...ahead];
    const isOpen = mayAdd && type !== undefined;
    if (records.length === 0 && !isOpen) return null;
    const adding =
      type &&
      addRecord(type, "Add", `Add to ${title.toLowerCase()} of ${nameOf(person)}`, { subject: person.ref });
    return (
      <div className="stack close">
        <div className="section-head">
          <h3>{title}</h3>
          {isOpen && adding && <OperationButton form={adding} isInRow />}
        </div>
        {records.length > 0 && (
          <ul className="people rows" aria-label={title}>
            {records.map((record) => (
              <RecordLine
                key={`${record.subject.ref} ${record.object?.ref} ${record.validFrom}`}
                record={record}
                omitted={IN_HEADINGS[record.type]}
                isFixed={!type}
                isAhead={ahead.includes(record)}
              >
                {heading(record)}
              </RecordLine>
            ))}
          </ul>
        )}
      </div>
    );
  }

  const objectAs = (type?: string) => (record: GraphRecord) => (
    <NodeLink node={record.object as GraphNode} type={type} />
  );
  const subjectAs = (type?: string) => (record: GraphRecord) => (
    <NodeLink node={record.subject} type={type} />
  );
  return (
    <Section title="In the organisation">
      {part("Positions", positions, positionName, "position")}
      {part("Team charters", teams, subjectAs("team"))}
      {part("Org units", orgUnits, subjectAs())}
      {part("Projects", projects, objectAs("project"), "project_membership")}
      {part("Roles", roles, objectAs("role"), "role_assignment")}
      {part("Dotted lines", dottedLines, objectAs(), "dotted_line")}
      {part("Dotted-line reports", dottedReports, subjectAs())}
      {part(
        "Alternate",
        alternate ? [alternate] : [],
        ({ attributes }) =>
          attributes.alternate ? <NodeLink node={attributes.alternate as GraphNode} /> : "Somebody",
        "alternate",
      )}
    </Section>
  );
}

const IN_HEADINGS: Partial<Record<RecordType, string[]>> = {
  position: ["title", "primary"],
  alternate: ["alternate"],
};

function positionName({ attributes: { title, primary }, object }: GraphRecord): ReactNode {
  return (
    <p>
      {[title ?? (object?.ref ? undefined : "No title"), object?.ref].filter(Boolean).join(" · ")}{" "}
      <span className="badge">{primary ? "Primary" : "Concurrent"}</span>
    </p>
  );
}

export function Peers({ peers }: Pick<PersonContext, "peers">): ReactNode {
  return (
    peers.length > 0 && (
      <Section title="Peers">
        <ul className="people">
          {peers.map((person) => (
            <PersonLine key={person.ref} person={person} />
          ))}
        </ul>
      </Section>
    )
  );
}
