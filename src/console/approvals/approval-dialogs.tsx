import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { send } from "../api/client.js";
import type { Approval, Card } from "../api/documents.js";
import { refreshAll, useApi } from "../api/hooks.js";
import { useMay, useMe } from "../session/session.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ReasonField, TextField } from "../ui/fields.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { PersonField } from "../ui/person-field.js";
import { toast } from "../ui/toasts.js";
import { nameOf } from "../words/fields.js";

export type Verdict = "Approve" | "Reject" | "Revoke";

function useSending(path: string, onClose: () => void): UseMutationResult<Approval, Error, object> {
  return useMutation({
    mutationFn: (body: object) => send<Approval>("POST", path, body),
    onSuccess: async ({ status }) => {
      onClose();
      await refreshAll();
      toast(`The request is ${status === "PENDING_APPROVAL" ? "with the manager" : status.toLowerCase()}.`);
    },
  });
}

export function RequestDialog({ onClose }: { onClose(): void }): ReactNode {
  const [worker, setWorker] = useState(useMe().person?.ref ?? "");
  const [action, setAction] = useState("");
  const [resource, setResource] = useState("");
  const submit = useSending("/approvals", onClose);
  const confirm = (
    <Button type="submit" tone="primary" disabled={!worker} isBusy={submit.isPending}>
      Submit
    </Button>
  );
  return (
    <Dialog
      title="New request"
      confirm={confirm}
      onSubmit={() => submit.mutate({ worker, action, resource: resource.trim() || undefined })}
      onClose={onClose}
    >
      {!useMe().person && <PersonField label="Who asks" onChange={setWorker} />}
      <TextField label="What for" required maxLength={500} value={action} onChange={setAction} />
      <TextField
        label="Resource"
        hint="Only if the request is for access to one."
        maxLength={500}
        value={resource}
        onChange={setResource}
      />
      <ErrorNotice error={submit.error} title="This cannot be done" />
    </Dialog>
  );
}

interface VerdictDialogProps {
  approval: Approval;
  verdict: Verdict;
  onClose(): void;
}

/** An admin decides for whoever is the manager now, who need not be the one who approved. */
export function VerdictDialog({ approval, verdict, onClose }: VerdictDialogProps): ReactNode {
  const { id, action, requester, resource } = approval;
  const [reason, setReason] = useState("");
  const path = `/users/${encodeURIComponent(requester.ref)}/manager`;
  const manager = useApi<{ manager: Card | null }>(path, {}, { enabled: useMay("admin") });
  const approver = manager.data?.manager;
  const isForAnother = approver?.ref !== useMe().person?.ref;
  const decide = useSending(`/approvals/${id}/${verdict.toLowerCase()}`, onClose);
  const confirm = (
    <Button type="submit" tone="primary" disabled={manager.isLoading} isBusy={decide.isPending}>
      {verdict}
    </Button>
  );
  return (
    <Dialog
      title={`${verdict} the request of ${nameOf(requester)}`}
      confirm={confirm}
      foot={<ReasonField value={reason} onChange={setReason} />}
      onSubmit={() => decide.mutate({ reason, approver: approver?.ref })}
      onClose={onClose}
    >
      <p>
        {action}
        {resource && <span className="muted"> (access to {resource})</span>}
      </p>
      {approver && isForAnother && (
        <Notice>You decide for {nameOf(approver)}, their manager. The audit trail names you both.</Notice>
      )}
      <ErrorNotice error={decide.error ?? manager.error} title="This cannot be done" />
    </Dialog>
  );
}
