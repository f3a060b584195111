/** The weakest first. Each may do all that those before it may. */
export const TENANT_ROLES = ["viewer", "operator", "admin"] as const;
/** `member` is for a token or log-in that stands for a person, and may read only what is theirs. */
export const PERSON_ROLES = ["member", ...TENANT_ROLES] as const;

const RANKS: readonly string[] = [...PERSON_ROLES, "installation"];

export type Role = (typeof PERSON_ROLES)[number] | "installation" | "scim";

/** A SCIM token lives at the provider, so it opens nothing else; and nothing else speaks for its source. */
export function suffices(held: Role, needed: Role): boolean {
  if (held === "scim" || needed === "scim") return held === needed;
  return RANKS.indexOf(held) >= RANKS.indexOf(needed);
}

/** These kinds of override say who is in an SA, or where an SA is, and only an admin changes structure. */
export function roleToWithdraw(kind: string): Role {
  return ["seat", "seat_root", "removal", "parent"].includes(kind) ? "admin" : "operator";
}
