/** The weakest first. Each may do all that those before it may. */
export const TENANT_ROLES = ["viewer", "operator", "admin"] as const;
const RANKS: readonly string[] = [...TENANT_ROLES, "installation"];

export type Role = (typeof TENANT_ROLES)[number] | "installation" | "scim";

/** A SCIM token lives at the provider, so it opens nothing else; and nothing else speaks for its source. */
export function suffices(held: Role, needed: Role): boolean {
  if (held === "scim" || needed === "scim") return held === needed;
  return RANKS.indexOf(held) >= RANKS.indexOf(needed);
}
