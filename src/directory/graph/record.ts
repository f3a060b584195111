import type { Attributes, NodeType, RecordType } from "../../platform/config/graph.js";
import { shapeOf } from "../../platform/config/graph.js";
import { compareText } from "../../platform/lists.js";
import type { Period } from "../../platform/time/instant.js";

/** A subject or an object is a person's UUID, a team's id or a code. */
export interface RecordKey {
  type: RecordType;
  subject: string;
  /** Empty for all but links. */
  object: string;
}

/** An entity or a link, over a period in which nothing of it changes. */
export interface GraphRecord extends RecordKey, Period {
  attributes: Attributes;
  source: string;
  capturedAt: Date | null;
  /** It was stated by hand. `source` cannot tell: what a feed says has `manual` too after an override. */
  isStated?: true;
}

/** What is left out is not narrowed. */
export interface RecordFilter {
  subjects?: string[];
  objects?: string[];
}

export function keyText({ subject, object }: Omit<RecordKey, "type">): string {
  return JSON.stringify([subject, object]);
}

/** An attribute that is text, or names something. */
export function textIn(record: GraphRecord | undefined, attribute: string): string | undefined {
  return record?.attributes[attribute] as string | undefined;
}

export function bySubject(records: readonly GraphRecord[]): Map<string, GraphRecord> {
  return new Map(records.map((record) => [record.subject, record]));
}

export function isWanted({ subjects, objects }: RecordFilter, { subject, object }: RecordKey): boolean {
  return (subjects?.includes(subject) ?? true) && (objects?.includes(object) ?? true);
}

/** Its attributes that name something of this type, each with what it names. */
export function namedBy(
  { type, attributes }: Pick<GraphRecord, "type" | "attributes">,
  node: NodeType,
): [attribute: string, id: string][] {
  const naming = Object.entries(attributes).filter(
    ([name, value]) => value !== null && shapeOf(type).attributes[name]?.names === node,
  );
  return naming as [string, string][];
}

/** Everything of this type that it names, at either end or in an attribute. */
export function nodesIn(
  record: Pick<GraphRecord, "type" | "subject" | "object" | "attributes">,
  node: NodeType,
): string[] {
  const ends = (["subject", "object"] as const).filter((end) => shapeOf(record.type)[end] === node);
  return [...ends.map((end) => record[end]), ...namedBy(record, node).map(([, id]) => id)];
}

export function filterOfKey({ subject, object }: RecordKey): RecordFilter {
  return { subjects: [subject], objects: object === "" ? undefined : [object] };
}

/** For dotted lines: 1 comes first, and one with no priority last. */
export function byPriority(a: GraphRecord, b: GraphRecord): number {
  const rankOf = ({ attributes }: GraphRecord): number =>
    Number(attributes.priority ?? Number.MAX_SAFE_INTEGER);
  return rankOf(a) - rankOf(b) || compareText(a.object, b.object);
}

export function byKey(a: RecordKey, b: RecordKey): number {
  return compareText(a.subject, b.subject) || compareText(a.object, b.object);
}
