import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { send } from "../api/client.js";
import type { ReviewItem } from "../api/documents.js";
import { refreshAll } from "../api/hooks.js";
import { useMe } from "../session/session.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { TextField } from "../ui/fields.js";
import { ErrorNotice, Notice } from "../ui/notice.js";
import { PersonField } from "../ui/person-field.js";
import { nameOf } from "../words/fields.js";

export const REVIEW_CHOICES = ["Keep", "Revoke"] as const;

export type ReviewChoice = (typeof REVIEW_CHOICES)[number];

interface ReviewDialogProps {
  item: ReviewItem;
  path: string;
  choice: ReviewChoice;
  onClose(): void;
}

export function ReviewDialog({ item, path, choice, onClose }: ReviewDialogProps): ReactNode {
  const me = useMe().person;
  const isMine = item.deciderIds.includes(me?.personId ?? "");
  const [reviewer, setReviewer] = useState((isMine ? me : item.reviewer)?.ref ?? "");
  const [reason, setReason] = useState("");
  const decide = useMutation({
    mutationFn: () =>
      send("POST", `${path}/decisions`, {
        workers: [item.person.ref],
        verdict: choice.toLowerCase(),
        reviewer,
        reason: reason.trim() || undefined,
      }),
    onSuccess: () => refreshAll().then(onClose),
  });
  const confirm = (
    <Button
      type="submit"
      tone={choice === "Keep" ? "primary" : "danger"}
      disabled={!reviewer}
      isBusy={decide.isPending}
    >
      {choice}
    </Button>
  );
  return (
    <Dialog
      title={`${choice} the access of ${nameOf(item.person)}`}
      confirm={confirm}
      onSubmit={decide.mutate}
      onClose={onClose}
    >
      <p>
        {choice === "Keep"
          ? "You certify that they need it."
          : "They lose it at once, and no sync gives it back."}
      </p>
      {!item.reviewer && <PersonField label="Reviewer" onChange={setReviewer} />}
      {item.reviewer && !isMine && (
        <Notice>You decide for {nameOf(item.reviewer)}. The evidence names you both.</Notice>
      )}
      <TextField
        label="Comment"
        hint="It goes into the evidence."
        maxLength={2000}
        value={reason}
        onChange={setReason}
      />
      <ErrorNotice error={decide.error} title="This cannot be done" />
    </Dialog>
  );
}
