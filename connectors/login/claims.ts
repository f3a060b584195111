import { isStorable, toNfc } from "../../src/platform/schema/storable.js";
import { cleanCell } from "../file/clean-cell.js";
import { asList, memberOf } from "../scim/json.js";
import { type Identity, LoginError } from "./protocol.js";
import type { ClaimNames } from "./settings.js";

type Field = keyof ClaimNames;

/** For each field, the claims that are tried in turn. */
export type UsualNames = Record<Field, string[]>;

const EMAIL = /^[^\s@,;<>]+@[^\s@,;<>]+$/;
const LONGEST_VALUE = 500;
/** The last is Entra ID's, which says whether the address is in a domain that its tenant owns. */
const VERIFIED_FLAGS = ["email_verified", "emailVerified", "xms_edov"];

/** Reads a person from claims or attributes whose signature has been checked. */
export class ClaimReader {
  constructor(
    private readonly setting: "claims" | "attributes",
    private readonly usual: UsualNames,
    private readonly given: ClaimNames = {},
  ) {}

  isComplete(claims: object): boolean {
    const fields: Field[] = ["id", "email", "name", "title", "department", "manager"];
    return fields.every((field) => this.given[field] === null || this.#read(claims, field));
  }

  identityIn(claims: object): Identity {
    const read = (field: Field): string | undefined => this.#read(claims, field);
    const [id, email] = [read("id"), read("email")];
    if (!id) throw this.#missing("id", "lasting id");
    // With no address to go by, a leaver would come back as a newcomer.
    if (!email) throw this.#missing("email", "email address");
    requireVerifiedEmail(claims);

    const parts = [read("givenName"), read("familyName")];
    const name = read("name") ?? (parts.every(Boolean) ? parts.join(" ") : undefined);
    return {
      id,
      email,
      name,
      title: read("title"),
      department: read("department"),
      manager: read("manager"),
    };
  }

  #read(claims: object, field: Field): string | undefined {
    const values = this.#namesOf(field).flatMap((name) => asList(memberOf(claims, name)).flatMap(textOf));
    if (field !== "id" && field !== "email" && field !== "manager")
      return values.map(cleanCell).find(Boolean);
    // Cleaned of an invisible character, an id or an address could be somebody else's.
    const clean = values.filter((value) => cleanCell(value) === toNfc(value));
    // Okta's `manager` is often a name.
    return field === "id" ? clean[0] : clean.find((value) => EMAIL.test(value));
  }

  #namesOf(field: Field): string[] {
    const name = this.given[field];
    if (name === undefined) return this.usual[field];
    return name === null ? [] : [name];
  }

  #missing(field: Field, what: string): LoginError {
    return new LoginError(
      "missing_claim",
      `The provider sent no ${what} in ${this.#namesOf(field).join(", ")}. ` +
        `Have it send one, or say where it is as ${this.setting}.${field} in the source file.`,
    );
  }
}

export function requireVerifiedEmail(claims: object): void {
  const flags = VERIFIED_FLAGS.flatMap((name) => asList(memberOf(claims, name)));
  if (!flags.some((flag) => /^(false|0)$/i.test(String(flag)))) return;
  throw new LoginError(
    "email_unverified",
    "The provider says that the email address is not verified. Verify it there, and log in again.",
  );
}

function textOf(value: unknown): string[] {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  return text !== "" && text.length <= LONGEST_VALUE && isStorable(text) ? [text] : [];
}
