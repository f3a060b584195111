import { Fragment, type ReactNode } from "react";
import { Link } from "wouter";
import { entityAddress, teamAddress } from "../addresses.js";
import type { GraphNode, GraphRecord } from "../api/documents.js";
import type { Ask } from "../operations/form.js";
import { OperationButton } from "../operations/operation-button.js";
import { useMay } from "../session/session.js";
import { PersonLink } from "../ui/people.js";
import { Time } from "../ui/time.js";
import { editRecord, endRecord, RECORD_WORDS } from "./forms.js";

export function NodeLink({ node, type }: { node: GraphNode; type?: string }): ReactNode {
  const mayOpen = useMay("viewer");
  if (node.person) return <PersonLink person={node.person} />;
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

interface RecordLineProps {
  record: GraphRecord;
  /** Attributes that the heading shows. */
  omitted?: string[];
  /** It is shown as it was at another time, or to be changed elsewhere. */
  isFixed?: boolean;
  children: ReactNode;
}

export function RecordLine({ record, omitted, isFixed, children }: RecordLineProps): ReactNode {
  const { type, source, validTo, object } = record;
  const isByHand = source === "manual";
  const facts = factsOf(record, omitted);
  const mayEnd = isByHand || type === "role_assignment" || type === "dotted_line";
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
        <span className="hint">
          {originOfRecord(source)}
          {isByHand && validTo && (
            <>
              , until <Time at={validTo} form="day" />
            </>
          )}
        </span>
      </div>
      {!isFixed && object?.ref !== "" && (
        <span className="actions">
          <OperationButton form={editRecord(record)} isInRow />
          {mayEnd && <OperationButton form={endRecord(record)} isInRow />}
        </span>
      )}
    </li>
  );
}

function originOfRecord(source: string): string {
  if (source === "inferred") return "Inferred from the cost centre";
  return source === "manual" ? "By hand" : `From ${source === "department" ? "the departments" : source}`;
}
