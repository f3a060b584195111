import { type Instant, through } from "../../platform/time/instant.js";
import type { ClaimHistory } from "../claims/statements.js";
import { sourceOf } from "../verify/directory.js";
import { isLogin } from "../verify/precedence.js";
import type { Present } from "./holder.js";
import type { Identities, IdentityLink } from "./identities.js";
import { LoginOwners } from "./login-owners.js";

/**
 * Joins log-ins to the people whom other sources list, and then to one another. A log-in is joined
 * to one listed person at most, so it never makes one of two.
 */
export function joinLogins(
  claims: readonly ClaimHistory[],
  identities: Identities,
  present: Present,
): IdentityLink[] {
  const { sources } = identities;
  const isUnlisted = ({ key }: ClaimHistory): boolean => isLogin(sources, sourceOf(identities.personOf(key)));
  const logins = claims.filter((claim) => isLogin(sources, claim.source) && isUnlisted(claim));
  if (logins.length === 0) return [];

  const owners = new LoginOwners(claims, logins, identities, present);
  const found: IdentityLink[] = [];
  for (const among of ["listings", "logins"] as const) {
    for (const login of logins) {
      const match = isUnlisted(login) ? owners.find(login, among) : undefined;
      if (!match) continue;
      const link = { alias: login.key, ...match };
      found.push({ kind: "same", ...link });
      if (isEarly(login, owners.listingsOf(match.other), present.now)) found.push({ kind: "early", ...link });
      identities.join(login.key, match.other);
    }
  }
  return found;
}

/** Only a new alias is early: what was published of an older one stays as it was. */
function isEarly({ statements }: ClaimHistory, listings: ClaimHistory[], now: Instant): boolean {
  const firstRun = statements[0]?.run ?? 0;
  const ahead = listings.flatMap((listing) => listing.statements);
  return ahead.length > 0 && ahead.every(({ from, run }) => from > through(now) && run < firstRun);
}
