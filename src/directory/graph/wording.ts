import type { Attributes, RecordType } from "../../platform/config/graph.js";
import { DAWN, FOREVER } from "../../platform/time/instant.js";
import { labelOf } from "../../platform/wording.js";
import type { AsOf } from "../people/as-of.js";
import type { RecordKey } from "./record.js";
import type { GraphNode, ShownRecord } from "./show.js";
import { showRecords } from "./show.js";

/** `the role "auditor" for Ana Ruiz (17)`, and then its attributes. */
export async function describeRecord(
  view: AsOf,
  record: RecordKey & { attributes: Attributes },
): Promise<string> {
  const given = Object.entries(record.attributes);
  const attributes = Object.fromEntries(given.filter(([, value]) => value !== null));
  const whole = { ...record, attributes, source: "", capturedAt: null, from: DAWN, to: FOREVER };
  const [shown] = (await showRecords(view, [whole])) as [ShownRecord];
  const [subject, object] = [valueInWords(shown.subject), valueInWords(shown.object)];
  const what: Record<RecordType, string> = {
    role: `the role ${subject}`,
    project: `the project ${subject}`,
    org_unit: `the org unit ${subject}`,
    team: `the team ${subject}`,
    position: `the position ${object} of ${subject}`,
    dotted_line: `the dotted line from ${subject} to ${object}`,
    project_membership: `the place of ${subject} in the project ${object}`,
    role_assignment: `the role ${object} for ${subject}`,
    alternate: `the alternate of ${subject}`,
  };
  const values = given.map(([name]) => `${name} ${valueInWords(shown.attributes[name])}`);
  return what[record.type] + (values.length > 0 ? ` (${values.join("; ")})` : "");
}

export function valueInWords(value: unknown): string {
  if (value === null || value === undefined) return "none";
  if (Array.isArray(value)) return value.join(", ") || "none";
  if (typeof value !== "object") return typeof value === "string" ? `"${value}"` : String(value);
  const { person, name } = value as GraphNode;
  return person ? labelOf(person) : `"${name}"`;
}
