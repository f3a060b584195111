import { type ReactNode, useState } from "react";
import type { Approval, PersonContext } from "../api/documents.js";
import { refreshAll, useApi } from "../api/hooks.js";
import type { Change } from "../api/use-change.js";
import { useChange } from "../api/use-change.js";
import { useMe } from "../session/session.js";
import { ChangeDialog } from "../ui/change-dialog.js";
import { ReasonField, SelectField, TextField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
import { PersonField } from "../ui/person-field.js";
import { toast } from "../ui/toasts.js";
import { nameOf } from "../words/fields.js";

export type Verdict = "Approve" | "Reject" | "Revoke";

function useSending(path: string, onClose: () => void): Change<Approval, object> {
  return useChange(
    (server, body: object) => server.send<Approval>("POST", path, body),
    async ({ status }) => {
      onClose();
      await refreshAll();
      toast(`The request is ${status === "PENDING_APPROVAL" ? "with its approver" : status.toLowerCase()}.`);
    },
  );
}

const KINDS = {
  rule: "The manager, if a role rule says so",
  manager: "The manager",
  dotted_line: "The dotted-line lead",
  role: "The owner of a role that is asked for",
};

export function RequestDialog({ onClose }: { onClose(): void }): ReactNode {
  const [worker, setWorker] = useState(useMe().person?.ref ?? "");
  const [action, setAction] = useState("");
  const [kind, setKind] = useState("rule");
  const [wanted, setWanted] = useState("");
  const [until, setUntil] = useState("");
  const asked: Record<string, object> = {
    rule: { resource: wanted.trim() || undefined },
    manager: { route: "manager", resource: wanted.trim() || undefined },
    dotted_line: { route: "dotted_line" },
    role: { role: wanted, until: until || undefined },
  };
  const submit = useSending("/approvals", onClose);
  return (
    <ChangeDialog
      title="New request"
      change={submit}
      verb="Submit"
      disabled={!worker}
      onSubmit={() => submit.mutate({ worker, action, ...asked[kind] })}
      onClose={onClose}
    >
      {!useMe().person && <PersonField label="Who asks" onChange={setWorker} />}
      <TextField label="What for" required maxLength={500} value={action} onChange={setAction} />
      <SelectField label="Who decides" options={KINDS} value={kind} onChange={setKind} />
      {kind === "role" && (
        <TextField
          label="Role"
          hint="Its code."
          required
          maxLength={200}
          value={wanted}
          onChange={setWanted}
        />
      )}
      {kind === "role" && <TextField label="Until" type="date" value={until} onChange={setUntil} />}
      {(kind === "rule" || kind === "manager") && (
        <TextField
          label="Resource"
          hint="Only if the request is for access to one."
          maxLength={500}
          value={wanted}
          onChange={setWanted}
        />
      )}
    </ChangeDialog>
  );
}

interface VerdictDialogProps {
  approval: Approval;
  verdict: Verdict;
  onClose(): void;
}

/** An admin decides for whoever may now, who need not be the one who approved. */
export function VerdictDialog({ approval, verdict, onClose }: VerdictDialogProps): ReactNode {
  const { id, action, requester, resource, deciderIds } = approval;
  const [reason, setReason] = useState("");
  const me = useMe().person?.personId ?? "";
  const approver =
    [me, approval.approver?.personId].find((one) => deciderIds.includes(one ?? "")) ?? deciderIds.at(-1);
  const isForAnother = approver !== me;
  const another = useApi<PersonContext>(
    `/people/${approver}/context`,
    {},
    { enabled: isForAnother && approver !== undefined },
  );
  const decide = useSending(`/approvals/${id}/${verdict.toLowerCase()}`, onClose);
  return (
    <ChangeDialog
      title={`${verdict} the request of ${nameOf(requester)}`}
      change={decide}
      verb={verdict}
      error={another.error}
      foot={<ReasonField value={reason} onChange={setReason} />}
      onSubmit={() => decide.mutate({ reason, approver })}
      onClose={onClose}
    >
      <p>
        {action}
        {resource && <span className="muted"> (access to {resource})</span>}
      </p>
      {another.data && isForAnother && (
        <Notice>You decide for {nameOf(another.data.person)}. The audit trail names you both.</Notice>
      )}
    </ChangeDialog>
  );
}
