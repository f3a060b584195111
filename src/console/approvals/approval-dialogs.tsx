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
import { Outcome, type Verdict, Wanted } from "./verdict-words.js";

function useSending(path: string, onClose: () => void): Change<Approval, object> {
  return useChange(
    (server, body: object) => server.send<Approval>("POST", path, body),
    async ({ status, isWithdrawn }) => {
      onClose();
      await refreshAll();
      const state = isWithdrawn ? "withdrawn" : status.toLowerCase();
      toast(`The request is ${status === "PENDING_APPROVAL" ? "with its approver" : state}.`);
    },
  );
}

const KINDS = {
  rule: "The manager, for access or if a role rule says so",
  manager: "The manager",
  dotted_line: "The dotted-line lead",
  role: "The owner of a role that is asked for",
};

export function RequestDialog({ onClose }: { onClose(): void }): ReactNode {
  const [worker, setWorker] = useState(useMe().person?.ref ?? "");
  const [action, setAction] = useState("");
  const [kind, setKind] = useState("rule");
  const [wanted, setWanted] = useState("");
  const [role, setRole] = useState("");
  const [until, setUntil] = useState("");
  const asked: Record<string, object> = {
    rule: { resource: wanted.trim() || undefined },
    manager: { route: "manager", resource: wanted.trim() || undefined },
    dotted_line: { route: "dotted_line" },
    role: { role, until: until || undefined },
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
      {kind === "role" && <RoleField value={role} onChange={setRole} />}
      {kind === "role" && <TextField label="Until" type="date" value={until} onChange={setUntil} />}
      {(kind === "rule" || kind === "manager") && (
        <TextField
          label="Resource"
          hint="Only if the request is for access to one. Approval adds the requester to a team that has it."
          maxLength={500}
          value={wanted}
          onChange={setWanted}
        />
      )}
    </ChangeDialog>
  );
}

function RoleField(field: { value: string; onChange(value: string): void }): ReactNode {
  const { data, error } = useApi<{ items: { code: string; name: string }[] }>("/requestable-roles");
  const roles = (data?.items ?? []).map(({ code, name }): [string, string] => [code, name]);
  return (
    <SelectField
      {...field}
      label="Role"
      hint={
        data?.items.length === 0 ? "No role has an owner yet. An admin names one under Structure." : undefined
      }
      error={error?.message}
      required
      options={[["", "Choose one"], ...roles]}
    />
  );
}

interface VerdictDialogProps {
  approval: Approval;
  verdict: Verdict;
  onClose(): void;
}

/** An admin decides for whoever may now, who need not be the one who approved. */
export function VerdictDialog({ approval, verdict, onClose }: VerdictDialogProps): ReactNode {
  const { id, action, requester, resource, role, deciderIds } = approval;
  const [reason, setReason] = useState("");
  const me = useMe().person?.personId ?? "";
  const decider =
    [me, approval.approver?.personId].find((one) => deciderIds.includes(one ?? "")) ?? deciderIds.at(-1);
  const approver = verdict === "Withdraw" ? undefined : decider;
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
        {(resource ?? role) && (
          <span className="muted">
            {" ("}
            <Wanted approval={approval} />)
          </span>
        )}
      </p>
      <p>
        <Outcome approval={approval} verdict={verdict} />
      </p>
      {another.data && isForAnother && (
        <Notice>You decide for {nameOf(another.data.person)}. The audit trail names you both.</Notice>
      )}
    </ChangeDialog>
  );
}
