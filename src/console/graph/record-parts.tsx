import { Fragment, type ReactNode } from "react";
import { Link } from "wouter";
import { canBeWithheld } from "../../platform/config/withholding.js";
import { entityAddress, teamAddress } from "../addresses.js";
import type { GraphNode, GraphRecord } from "../api/documents.js";
import type { Ask } from "../operations/form.js";
import { OperationButton } from "../operations/operation-button.js";
import { useMay, useMe } from "../session/session.js";
import { PersonLink, StatusBadge } from "../ui/people.js";
import { Time } from "../ui/time.js";
import { editRecord, endRecord, RECORD_WORDS } from "./forms.js";

export function NodeLink({ node, type }: { node: GraphNode; type?: string }): ReactNode {
  const mayOpen = useMay("viewer");
  if (node.person)
    return (
      <>
        <PersonLink person={node.person} /> <StatusBadge status={node.person.status} />
      </>
    );
  if (mayOpen && type === "team") return <Link href={teamAddress(node.ref)}>{node.name}</Link>;
  const hasPage = mayOpen && (type === "role" || type === "project");
  return hasPage ? <Link href={entityAddress(type, node.ref)}>{node.name}</Link> : <bdi>{node.name}</bdi>;
}

/** Each attribute that it has, with its label, but for those that its place shows already. */
function factsOf(
  { type, attributes }: GraphRecord,
  omitted: string[] = [],
): [label: string, value: ReactNode][] {
  const asks = Object.entries<Ask>(RECORD_WORDS[type].attributes);
  return asks.flatMap(([field, ask]): [string, ReactNode][] => {
    const value = attributes[field];
    if (value === undefined || ["name", ...omitted].includes(field)) return [];
    if (Array.isArray(value)) return [[ask.label, value.join(", ") || "none"]];
    if (typeof value === "object")
      return [[ask.label, <NodeLink key={field} node={value as GraphNode} type={ask.type} />]];
    return [
      [
        ask.label,
        ask.options?.[String(value)] ??
          (typeof value === "number" ? value.toLocaleString("en-GB") : String(value)),
      ],
    ];
  });
}

export function Facts({ record }: { record: GraphRecord }): ReactNode {
  const facts = factsOf(record);
  if (facts.length === 0) return <p className="muted">Nothing is stated yet.</p>;
  return (
    <dl className="record-facts">
      {facts.map(([label, value]) => (
        <Fragment key={label}>
          <dt className="muted">{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function EditButton({ record, isInRow }: { record: GraphRecord; isInRow?: boolean }): ReactNode {
  return <OperationButton form={editRecord(record, useMe().tenant.timeZone)} isInRow={isInRow} />;
}

export function EndButton({ record }: { record: GraphRecord }): ReactNode {
  return <OperationButton form={endRecord(record, useMe().tenant.timeZone)} isInRow />;
}

/** Where it comes from, and its start and end. */
export function Period({
  record: { source, stated, validFrom, withheldFrom },
}: {
  record: GraphRecord;
}): ReactNode {
  const from = stated?.from ?? validFrom;
  const to = stated?.to ?? withheldFrom;
  return (
    <span className="hint">
      {originOfRecord(source)}
      {from && (
        <>
          , {stated ? "from" : "since"} <Time at={from} form="day" />
        </>
      )}
      {to && (
        <>
          , until <Time at={to} form="day" />
        </>
      )}
    </span>
  );
}

interface RecordLineProps {
  record: GraphRecord;
  /** Attributes that the heading shows. */
  omitted?: string[];
  /** It is to be changed elsewhere. */
  isFixed?: boolean;
  /** It is to start or change after the time that the page shows. */
  isAhead?: boolean;
  children: ReactNode;
}

export function RecordLine({ record, omitted, isFixed, isAhead, children }: RecordLineProps): ReactNode {
  const { type, source, validFrom, stated, object } = record;
  const isByHand = source === "manual";
  const facts = factsOf(record, omitted);
  const isChange = isAhead && validFrom !== stated?.from;
  const mayEnd = !isChange && (isByHand || canBeWithheld(type));
  return (
    <li className="person-line">
      <div>
        {children}
        {facts.length > 0 && (
          <span className="muted">
            {facts.map(([label, value], index) => (
              <Fragment key={label}>
                {index > 0 && " · "}
                {label}: {value}
              </Fragment>
            ))}
          </span>
        )}
        <Period record={record} />
      </div>
      {isAhead && validFrom && (
        <span className="badge info">
          {isChange ? "Changes" : "Starts"} <Time at={validFrom} form="day" />
        </span>
      )}
      {!isFixed && object?.ref !== "" && (
        <span className="actions">
          <EditButton record={record} isInRow />
          {mayEnd && <EndButton record={record} />}
        </span>
      )}
    </li>
  );
}

function originOfRecord(source: string): string {
  if (source === "inferred") return "Inferred from the cost centre";
  return source === "manual" ? "By hand" : `From ${source === "department" ? "the departments" : source}`;
}
