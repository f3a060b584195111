import { z } from "zod";
import { settings } from "../schema/parts.js";
import { label } from "./labels.js";

/** What a subject, an object or an attribute can name. A position is only a code. */
export type NodeType = "person" | "team" | "role" | "project" | "org_unit" | "position";

export interface Attribute {
  schema: z.ZodType;
  names?: NodeType;
}

export interface RecordShape {
  subject: NodeType;
  /** Only of a link. */
  object?: NodeType;
  attributes: Record<string, Attribute>;
}

const ORG_UNIT_TYPES = ["division", "department", "cost_center"] as const;

const text = (most = 200): Attribute => ({ schema: label(most) });
const naming = (names: NodeType): Attribute => ({ schema: label(1000), names });
const share = { schema: z.number().gt(0).max(1) };
const keepers = { owner: naming("person"), alternate: naming("person") };

/** The entities of the org graph and the links to them. All are stored, dated and read in one way. */
export const RECORD_SHAPES = {
  role: {
    subject: "role",
    attributes: { name: text(), permissions: { schema: z.array(label(200)).max(200) }, ...keepers },
  },
  project: {
    subject: "project",
    attributes: {
      name: text(),
      sponsor: naming("person"),
      expectedEnd: { schema: z.iso.date("must be a date, such as 2027-03-31.") },
    },
  },
  org_unit: {
    subject: "org_unit",
    attributes: {
      name: text(),
      unitType: { schema: z.enum(ORG_UNIT_TYPES) },
      parent: naming("org_unit"),
      financeCode: text(),
      budget: { schema: z.number().min(0).max(1e15) },
      currency: { schema: z.string().regex(/^[A-Z]{3}$/, "must be a code such as EUR.") },
    },
  },
  team: {
    subject: "team",
    attributes: { purpose: text(2000), ...keepers, parent: naming("team"), orgUnit: naming("org_unit") },
  },
  position: {
    subject: "person",
    object: "position",
    attributes: {
      title: text(),
      jobCode: text(),
      employmentType: text(),
      fte: share,
      primary: { schema: z.boolean() },
      team: naming("team"),
    },
  },
  dotted_line: {
    subject: "person",
    object: "person",
    attributes: { priority: { schema: z.int().min(1).max(100) } },
  },
  project_membership: {
    subject: "person",
    object: "project",
    attributes: { role: text(), allocation: share },
  },
  role_assignment: { subject: "person", object: "role", attributes: {} },
  alternate: { subject: "person", attributes: { alternate: naming("person") } },
} as const satisfies Record<string, RecordShape>;

export type RecordType = keyof typeof RECORD_SHAPES;

export const RECORD_TYPES = Object.keys(RECORD_SHAPES) as RecordType[];

export type Attributes = Record<string, unknown>;

export function shapeOf(type: RecordType): RecordShape {
  return RECORD_SHAPES[type];
}

/** Null takes back what was stated by hand. */
export function attributesSchema(type: RecordType): z.ZodType<Attributes> {
  const entries = Object.entries(shapeOf(type).attributes);
  return settings(
    Object.fromEntries(entries.map(([name, { schema }]) => [name, schema.nullable().optional()])),
  );
}

/** For help texts: `position: a person and a position, with title, jobCode, …`. */
export function describeShape(type: RecordType): string {
  const { subject, object, attributes } = shapeOf(type);
  const names = Object.keys(attributes).join(", ");
  return `${type}: ${subject}${object ? ` to ${object}` : ""}${names && `, with ${names}`}`;
}

/** The permissions that mean something to Orgline itself. */
export const PERMISSIONS = { browse: "directory:browse", clearance: "sensitive:read" } as const;
