import { attributeOfText } from "../../platform/config/attribute-text.js";
import { canBeWithheld } from "../../platform/config/withholding.js";
import type { AttributeOf, GraphNode, GraphRecord, RecordType } from "../api/documents.js";
import type { Ask, OperationForm } from "../operations/form.js";
import { form } from "../operations/form.js";
import { dayOf, isoDayOf } from "../words/times.js";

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
export const UNTIL: Ask = {
  type: "date",
  label: "Until",
  hint: "The first day on which it no longer holds. Blank is no end.",
  isOptional: true,
};
const TAKES_EFFECT: Ask = {
  type: "date",
  label: "Other changes take effect on",
  hint: "The default is now, or when it starts.",
  isOptional: true,
};

/** What is known of a new record already. The rest is asked for. */
export interface Known {
  subject?: string;
  object?: string;
  /** The day to offer as its start. */
  from?: string;
}

export function addRecord(type: RecordType, verb: string, title: string, known: Known): OperationForm {
  const { key } = RECORD_WORDS[type];
  const isEntity = key === code;
  const attributes = attributeAsks(type, {});
  return {
    verb,
    title,
    asks: {
      ...(known.subject === undefined && { subject: isEntity ? code : { type: "person", label: "Person" } }),
      ...(key && !isEntity && known.object === undefined && { object: key }),
      ...attributes,
      from: { ...FROM, initial: known.from },
      until: UNTIL,
    },
    operation: (answers) => ({
      kind: "set_record",
      type,
      subject: known.subject ?? answers.subject ?? "",
      object: known.object ?? answers.object,
      attributes: changedAttributes(attributes, answers),
      from: answers.from || undefined,
      until: answers.until || undefined,
      isNew: isEntity || undefined,
    }),
  };
}

/** It opens with all that the record has, and sends only what was changed. */
export function editRecord(record: GraphRecord, timeZone: string): OperationForm {
  const { type, subject, object, stated } = record;
  const key = { kind: "set_record", type, subject: subject.ref, object: object?.ref } as const;
  const attributes = attributeAsks(type, record.attributes);
  const words = { verb: "Edit", title: titleOf(`Edit ${(object ?? subject).name}`, record, timeZone) };
  if (!stated && canBeWithheld(type)) {
    const end = record.withheldFrom ? isoDayOf(record.withheldFrom, timeZone) : "";
    return {
      ...words,
      asks: { ...attributes, end: { ...UNTIL, initial: end } },
      operation: (answers) => ({
        ...key,
        attributes: changedAttributes(attributes, answers),
        edit: { end: answers.end === end ? undefined : answers.end || null },
      }),
    };
  }
  if (!stated) {
    return {
      ...words,
      asks: {
        ...attributes,
        from: FROM,
        until: { ...UNTIL, hint: "From then, what the feed says holds again." },
      },
      operation: (answers) => ({
        ...key,
        attributes: changedAttributes(attributes, answers),
        from: answers.from || undefined,
        until: answers.until || undefined,
      }),
    };
  }

  const [start, end] = [isoDayOf(stated.from, timeZone), stated.to ? isoDayOf(stated.to, timeZone) : ""];
  // A version that is still to come is changed from its own start, and not that of the versions before it.
  const ownStart =
    isAhead(record) && record.validFrom !== stated.from ? (record.validFrom as string) : undefined;
  return {
    ...words,
    asks: {
      ...attributes,
      start: { type: "date", label: "From", initial: start },
      end: { ...UNTIL, initial: end },
      ...(Object.keys(attributes).length > 0 && { from: TAKES_EFFECT }),
    },
    operation: (answers) => ({
      ...key,
      attributes: changedAttributes(attributes, answers),
      from: answers.from || ownStart,
      edit: {
        at: stated.from,
        start: answers.start === start ? undefined : answers.start,
        end: answers.end === end ? undefined : answers.end || null,
      },
    }),
  };
}

export function endRecord(record: GraphRecord, timeZone: string): OperationForm {
  const { type, subject, object } = record;
  const what = `the ${RECORD_WORDS[type].noun}`;
  const title = subject.person
    ? `End ${what} ${object?.name ?? ""} of ${subject.name}`
    : `End ${what} ${subject.name}`;
  return form({
    verb: "End",
    title: titleOf(title, record, timeZone),
    asks: { from: { ...FROM, initial: dayAhead(record, timeZone) } },
    operation: ({ from }) => ({
      kind: "end_record",
      type,
      subject: subject.ref,
      object: object?.ref,
      from: from || undefined,
    }),
  });
}

/** By its own start and capture, and not only by the browser's clock, which may be behind. */
function isAhead({ validFrom, capturedAt }: GraphRecord): boolean {
  return (
    validFrom !== null && Date.parse(validFrom) > Math.max(Date.now(), Date.parse(capturedAt ?? validFrom))
  );
}

/** The day on which it is to start or change, if that is still to come. */
export function dayAhead(record: GraphRecord, timeZone: string): string | undefined {
  return isAhead(record) ? isoDayOf(record.validFrom as string, timeZone) : undefined;
}

/** The same record can be on a page twice: as it is, and as it will be. */
function titleOf(title: string, record: GraphRecord, timeZone: string): string {
  return isAhead(record) ? `${title}, dated ${dayOf(record.validFrom as string, timeZone)}` : title;
}

function attributeAsks(type: RecordType, values: GraphRecord["attributes"]): Record<string, Ask> {
  return Object.fromEntries(
    Object.entries<Ask>(RECORD_WORDS[type].attributes).map(([field, ask]): [string, Ask] => {
      const person = (values[field] as GraphNode | undefined)?.person;
      return [field, { ...ask, isOptional: true, initial: textOf(values[field]), person }];
    }),
  );
}

/** What is left as it was is not stated, so a feed can still change it. */
function changedAttributes(
  asks: Record<string, Ask>,
  answers: Record<string, string>,
): GraphRecord["attributes"] {
  const changed = Object.entries(asks).filter(([field, { initial }]) => answers[field] !== initial);
  return Object.fromEntries(
    changed.map(([field, ask]) => [field, attributeOfText(typeOf(field, ask), answers[field] ?? "")]),
  );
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
