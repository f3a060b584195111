import type { Attribute } from "./attribute.js";

export interface Schema {
  id: string;
  name: string;
  description: string;
  attributes: Attribute[];
}

type Traits = Partial<Attribute>;

const READ_ONLY: Traits = { mutability: "readOnly" };
const IMMUTABLE: Traits = { mutability: "immutable" };

function text(name: string, description: string, traits?: Traits): Attribute {
  return { name, type: "string", description, ...traits };
}

function reference(name: string, description: string, to: string[], traits?: Traits): Attribute {
  return { name, type: "reference", description, caseExact: true, referenceTypes: to, ...traits };
}

function complex(name: string, description: string, subAttributes: Attribute[], traits?: Traits): Attribute {
  return { name, type: "complex", description, subAttributes, ...traits };
}

function labelledList(name: string, description: string, parts: Attribute[], kinds?: string[]): Attribute {
  const type = text("type", "What kind of entry this is.", { canonicalValues: kinds });
  const primary: Attribute = { name: "primary", type: "boolean", description: "Marks the main entry." };
  return complex(name, description, [...parts, type, primary], { multiValued: true });
}

function valueList(name: string, description: string, kinds?: string[], traits?: Traits): Attribute {
  const parts = [text("value", "The entry itself.", traits), text("display", "How to show it.")];
  return labelledList(name, description, parts, kinds);
}

const PLACES = ["work", "home", "other"];

/** What every resource has, outside any schema. */
export const COMMON_ATTRIBUTES: Attribute[] = [
  text("id", "Orgline's id for the resource.", { caseExact: true, ...READ_ONLY }),
  text("externalId", "The provider's id for the resource.", { caseExact: true }),
  complex(
    "meta",
    "Facts about the resource.",
    [
      text("resourceType", "User or Group.", { caseExact: true }),
      text("created", "When it was first pushed.", { type: "dateTime" }),
      text("lastModified", "When it last changed.", { type: "dateTime" }),
      reference("location", "Its address.", ["uri"]),
      text("version", "Its ETag.", { caseExact: true }),
    ],
    READ_ONLY,
  ),
];

/** It has no `password`: one that is sent is dropped unread. */
export const USER_SCHEMA: Schema = {
  id: "urn:ietf:params:scim:schemas:core:2.0:User",
  name: "User",
  description: "User Account",
  attributes: [
    text("userName", "The name that the person signs in with.", { required: true, uniqueness: "server" }),
    complex("name", "The person's name, in parts.", [
      text("formatted", "The whole name."),
      text("familyName", "The family name."),
      text("givenName", "The given name."),
      text("middleName", "Any middle names."),
      text("honorificPrefix", "What stands before the name."),
      text("honorificSuffix", "What stands after the name."),
    ]),
    text("displayName", "The name that the tree shows."),
    text("nickName", "An informal name."),
    reference("profileUrl", "A page about the person.", ["external"]),
    text("title", "The job title."),
    text("userType", "The kind of employment."),
    text("preferredLanguage", "The language to address the person in."),
    text("locale", "The conventions for their dates and numbers."),
    text("timezone", "Their IANA time zone."),
    { name: "active", type: "boolean", description: "False ends the person's access." },
    valueList("emails", "Email addresses. The work one is published.", PLACES),
    valueList("phoneNumbers", "Telephone numbers.", [...PLACES, "mobile", "fax", "pager"]),
    valueList("ims", "Addresses for instant messages."),
    valueList("photos", "Pictures of the person.", ["photo", "thumbnail"], {
      type: "reference",
      caseExact: true,
      referenceTypes: ["external"],
    }),
    labelledList(
      "addresses",
      "Postal addresses. The town of the work one is published as the location.",
      [
        text("formatted", "The whole address."),
        text("streetAddress", "The street and number."),
        text("locality", "The town."),
        text("region", "The state or region."),
        text("postalCode", "The postal code."),
        text("country", "The country."),
      ],
      PLACES,
    ),
    complex(
      "groups",
      "The groups that list the person. Change them through the group.",
      [
        text("value", "The group's id.", { caseExact: true, ...READ_ONLY }),
        reference("$ref", "The group's address.", ["Group"], READ_ONLY),
        text("display", "The group's name.", READ_ONLY),
        text("type", "Always direct.", { canonicalValues: ["direct"], ...READ_ONLY }),
      ],
      { multiValued: true, ...READ_ONLY },
    ),
    valueList("entitlements", "What the provider says that the person may do."),
    valueList("roles", "The roles that the provider gives the person."),
    valueList("x509Certificates", "Certificates, in Base64.", undefined, { type: "binary", caseExact: true }),
  ],
};

export const MANAGER = complex("manager", "Whom the person reports to. They need not exist yet.", [
  text("value", "The manager's id, externalId, userName, email or employeeNumber.", { caseExact: true }),
  reference("$ref", "The manager's address.", ["User"]),
  text("displayName", "The manager's name. No link is made from it."),
]);

export const ENTERPRISE_SCHEMA: Schema = {
  id: "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User",
  name: "EnterpriseUser",
  description: "Enterprise User",
  attributes: [
    text("employeeNumber", "The worker id."),
    text("costCenter", "The cost centre."),
    text("organization", "The organisation."),
    text("division", "The division."),
    text("department", "The department."),
    MANAGER,
  ],
};

export const MEMBERS = complex(
  "members",
  "The users and groups in the group.",
  [
    text("value", "The member's id.", { caseExact: true, ...IMMUTABLE }),
    reference("$ref", "The member's address.", ["User", "Group"], IMMUTABLE),
    text("type", "User or Group.", { canonicalValues: ["User", "Group"], ...IMMUTABLE }),
    text("display", "The member's name."),
  ],
  { multiValued: true },
);

export const GROUP_SCHEMA: Schema = {
  id: "urn:ietf:params:scim:schemas:core:2.0:Group",
  name: "Group",
  description: "Group",
  attributes: [text("displayName", "The team's name.", { required: true, uniqueness: "server" }), MEMBERS],
};
