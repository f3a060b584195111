import { Plus, Stamp } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Approval } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { useActingPerson, useMay } from "../session/session.js";
import { Button } from "../ui/button.js";
import { Chips } from "../ui/chips.js";
import { Page } from "../ui/page.js";
import { PersonLink } from "../ui/people.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import { Time } from "../ui/time.js";
import { useAddress } from "../ui/use-address.js";
import { RequestDialog, VerdictDialog } from "./approval-dialogs.js";
import { type Verdict, Wanted } from "./verdict-words.js";

const STATUSES: Record<Approval["status"], { name: string; tone: string; verdicts?: Verdict[] }> = {
  PENDING_APPROVAL: { name: "Pending", tone: "warning", verdicts: ["Approve", "Reject"] },
  APPROVED: { name: "Approved", tone: "good", verdicts: ["Revoke"] },
  REJECTED: { name: "Rejected", tone: "danger" },
  REVOKED: { name: "Revoked", tone: "" },
  CANCELLED: { name: "Cancelled", tone: "" },
};

const VIEWS: [string | undefined, string][] = [
  [undefined, "Pending"],
  ["all", "All"],
];

export function ApprovalsPage(): ReactNode {
  const [{ show }, change] = useAddress();
  const [isAsking, setAsking] = useState(false);
  const status = show ? undefined : "PENDING_APPROVAL";
  const approvals = usePages<Approval>("/approvals", { status, limit: 25 }, { everyMs: 30_000 });
  const [isAdmin, person] = [useMay("admin"), useActingPerson()];
  const ask = (isAdmin || person) && (
    <Button tone="primary" icon={Plus} onClick={() => setAsking(true)}>
      New request
    </Button>
  );
  return (
    <Page
      title="Approvals"
      lead="A request waits for the manager, a dotted-line lead or a role's owner, and goes up if nobody answers."
      actions={ask}
    >
      <Chips options={VIEWS} value={show && "all"} onChange={(chosen) => change({ show: chosen })} />
      <div className="card stack">
        <Loaded from={approvals}>
          {(items) =>
            items.length > 0 ? (
              <ul className="people rows" aria-label="Requests">
                {items.map((approval) => (
                  <Request key={approval.id} approval={approval} />
                ))}
              </ul>
            ) : (
              <Empty icon={Stamp} title={show ? "No requests yet" : "Nothing waits for a decision"} />
            )
          }
        </Loaded>
        <ShowMore of={approvals} />
      </div>
      {isAsking && <RequestDialog onClose={() => setAsking(false)} />}
    </Page>
  );
}

function Request({ approval }: { approval: Approval }): ReactNode {
  const {
    action,
    resource,
    role,
    requester,
    approver,
    deciderIds,
    escalations,
    submittedAt,
    comment,
    status,
    isWithdrawn,
  } = approval;
  const { name, tone, verdicts = [] } = STATUSES[status];
  const [verdict, setVerdict] = useState<Verdict>();
  const [isAdmin, me] = [useMay("admin"), useActingPerson()?.personId];
  const mayDecide = me !== requester.personId && approver && (isAdmin || deciderIds.includes(me ?? ""));
  const mayWithdraw = status === "PENDING_APPROVAL" && me === requester.personId;
  const offered: Verdict[] = mayDecide ? verdicts : mayWithdraw ? ["Withdraw"] : [];
  return (
    <li className="person-line">
      <div>
        <strong>{action}</strong>
        <span className="muted">
          From <PersonLink person={requester} />
          {approver && (
            <>
              {" to "}
              <PersonLink person={approver} />
            </>
          )}
          , <Time at={submittedAt} />
          {(resource ?? role) && ", for "}
          <Wanted approval={approval} />
          {escalations > 0 && `, escalated ${escalations === 1 ? "once" : `${escalations} times`}`}
        </span>
        {comment && <span className="hint">“{comment}”</span>}
      </div>
      <span className={`badge ${tone}`}>{isWithdrawn ? "Withdrawn" : name}</span>
      <span className="actions">
        {offered.map((one) => (
          <Button key={one} aria-label={`${one}: ${action}`} onClick={() => setVerdict(one)}>
            {one}
          </Button>
        ))}
      </span>
      {verdict && (
        <VerdictDialog approval={approval} verdict={verdict} onClose={() => setVerdict(undefined)} />
      )}
    </li>
  );
}
