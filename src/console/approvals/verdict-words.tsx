import type { ReactNode } from "react";
import type { Approval } from "../api/documents.js";
import { Time } from "../ui/time.js";
import { nameOf } from "../words/fields.js";

export type Verdict = "Approve" | "Reject" | "Revoke" | "Withdraw";

/** "the role Auditor, until 1 Jan 2030". Null for a bare action. */
export function Wanted({ approval }: { approval: Approval }): ReactNode {
  const { resource, team, roleName, until } = approval;
  if (resource !== null) return `access to ${resource}${team ? `, by the team ${team.name}` : ""}`;
  if (roleName === null) return null;
  return (
    <>
      the role {roleName}, {until ? "until " : "with no end"}
      {until && <Time at={until} form="day" />}
    </>
  );
}

/** What a verdict will do to the requester's access. */
export function Outcome({ approval, verdict }: { approval: Approval; verdict: Verdict }): ReactNode {
  const { resource, team, roleName } = approval;
  const who = nameOf(approval.requester);
  if (verdict === "Withdraw") return "The request is cancelled, and nobody's access changes.";
  if (resource === null && roleName === null) return "The verdict is recorded, and nobody's access changes.";
  if (verdict === "Reject") return `${who} is given nothing, and keeps the access that they have now.`;

  if (verdict === "Revoke") {
    if (roleName !== null) return `${who} loses the role ${roleName}, unless something else gives it too.`;
    return team
      ? `${who} is removed from the team ${team.name} and loses ${resource}, unless something else gives it too.`
      : `It added ${who} to no team. They lose ${resource} only if a role rule asks for an approval.`;
  }

  if (roleName !== null) {
    return (
      <>
        {who} is given <Wanted approval={approval} />.
      </>
    );
  }
  if (!team) return `No team that ${who} can join has ${resource}, so approving gives no access by itself.`;
  const lifted = team.isExcluded
    ? " They are excluded from the team, and this lifts that until it is revoked."
    : "";
  const gains = `gets access to ${team.resources.join(", ")}`;
  return `${who} is added to the team ${team.name}, and ${gains}. Their managers inherit that.${lifted}`;
}
