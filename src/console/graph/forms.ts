import { attributeOfText } from "../../config/attribute-text.js";
import type { AttributeOf, GraphNode, GraphRecord, RecordType } from "../api/documents.js";
import type { Ask, OperationForm } from "../operations/form.js";
import { form } from "../operations/form.js";

// One form states any record, and one ends it. What differs by type is only what is asked.

interface Words<Type extends RecordType> {
  noun: string;
  /** Of an entity it is the subject, and of a link the object. */
  key?: Ask;
  attributes: Record<AttributeOf<Type>, Omit<Ask, "isOptional">>;
}

const code: Ask = { type: "text", label: "Code", hint: "It stays the same when the name changes." };
const name = { type: "text", label: "Name" } as const;
const keepers = {
  owner: { type: "person", label: "Owner" },
  alternate: { type: "person", label: "Alternate", hint: "Who is asked while the owner is away." },
} as const;
const share = { type: "number", hint: "From 0 to 1." } as const;

export const RECORD_WORDS: { [Type in RecordType]: Words<Type> } = {
  role: {
    noun: "role",
    key: code,
    attributes: {
      name,
      permissions: {
        type: "text",
        label: "Permissions",
        hint: "With commas between. directory:browse shows everyone, and sensitive:read opens sensitive values.",
      },
      ...keepers,
    },
  },
  project: {
    noun: "project",
    key: code,
    attributes: {
      name,
      sponsor: { type: "person", label: "Sponsor" },
      expectedEnd: { type: "date", label: "Expected end" },
    },
  },
  org_unit: {
    noun: "org unit",
    key: code,
    attributes: {
      name,
      unitType: {
        type: "choice",
        label: "Kind",
        options: { "": "None", division: "Division", department: "Department", cost_center: "Cost centre" },
      },
      parent: { type: "org_unit", label: "Part of" },
      financeCode: { type: "text", label: "Finance code" },
      budget: { type: "number", label: "Budget" },
      currency: { type: "text", label: "Currency", hint: "Such as EUR." },
    },
  },
  team: {
    noun: "charter",
    attributes: {
      purpose: { type: "text", label: "Purpose" },
      ...keepers,
      parent: { type: "team", label: "Part of" },
      orgUnit: { type: "org_unit", label: "Org unit" },
    },
  },
  position: {
    noun: "position",
    key: { type: "text", label: "Position id" },
    attributes: {
      title: { type: "text", label: "Job title" },
      jobCode: { type: "text", label: "Job code" },
      employmentType: { type: "text", label: "Employment type" },
      fte: { ...share, label: "Full-time equivalent" },
      primary: { type: "choice", label: "Primary", options: { "": "Not stated", true: "Yes", false: "No" } },
      team: { type: "team", label: "Team" },
    },
  },
  dotted_line: {
    noun: "dotted line",
    key: { type: "person", label: "Lead" },
    attributes: {
      priority: { type: "count", label: "Priority", hint: "Requests go to the lead with 1 first." },
    },
  },
  project_membership: {
    noun: "project",
    key: { type: "project", label: "Project" },
    attributes: {
      role: { type: "text", label: "Role in it" },
      allocation: { ...share, label: "Allocation" },
    },
  },
  role_assignment: { noun: "role", key: { type: "role", label: "Role" }, attributes: {} },
  alternate: {
    noun: "alternate",
    attributes: {
      alternate: {
        type: "person",
        label: "Alternate",
        hint: "Who gets their requests while they are on leave.",
      },
    },
  },
};

const FROM: Ask = { type: "date", label: "From", hint: "The default is now.", isOptional: true };
const UNTIL: Ask = {
  type: "date",
  label: "Until",
  hint: "The first day on which it no longer holds.",
  isOptional: true,
};

/** What is known of the record already. The rest is asked for. */
export interface Known {
  subject?: string;
  object?: string;
  attributes?: GraphRecord["attributes"];
}

export function setRecord(type: RecordType, verb: string, title: string, known: Known): OperationForm {
  const { key, attributes } = RECORD_WORDS[type];
  const isLink = key !== undefined && key !== code;
  const asked = Object.entries<Ask>(attributes).map(([field, ask]): [string, Ask] => [
    field,
    { ...ask, isOptional: true, initial: ask.type === "person" ? "" : textOf(known.attributes?.[field]) },
  ]);
  return {
    verb,
    title,
    asks: {
      ...(known.subject === undefined && { subject: isLink ? { type: "person", label: "Person" } : code }),
      ...(isLink && known.object === undefined && { object: key }),
      ...Object.fromEntries(asked),
      from: FROM,
      until: UNTIL,
    },
    operation(answers) {
      // What is left as it was is not stated, so a feed can still change it.
      const changed = asked.filter(([field, { initial }]) => answers[field] !== initial);
      return {
        kind: "set_record",
        type,
        subject: known.subject ?? answers.subject ?? "",
        object: known.object ?? answers.object,
        attributes: Object.fromEntries(
          changed.map(([field, ask]) => [field, attributeOfText(typeOf(field, ask), answers[field] ?? "")]),
        ),
        from: answers.from || undefined,
        until: answers.until || undefined,
      };
    },
  };
}

export function editRecord({ type, subject, object, attributes }: GraphRecord): OperationForm {
  return setRecord(type, "Edit", `Edit ${(object ?? subject).name}`, {
    subject: subject.ref,
    object: object?.ref,
    attributes,
  });
}

export function endRecord({ type, subject, object }: GraphRecord): OperationForm {
  const what = `the ${RECORD_WORDS[type].noun}`;
  return form({
    verb: "End",
    title: subject.person
      ? `End ${what} ${object?.name ?? ""} of ${subject.name}`
      : `End ${what} ${subject.name}`,
    asks: { from: FROM },
    operation: ({ from }) => ({
      kind: "end_record",
      type,
      subject: subject.ref,
      object: object?.ref,
      from: from || undefined,
    }),
  });
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.join(", ");
  return typeof value === "object" ? (value as GraphNode).ref : String(value ?? "");
}

function typeOf(field: string, { type }: Ask): string {
  if (field === "permissions") return "array";
  if (field === "primary") return "boolean";
  return type === "count" ? "number" : type;
}
