import { type ReactNode, useState } from "react";
import type { ReviewItem } from "../api/documents.js";
import { refreshAll } from "../api/hooks.js";
import { useChange } from "../api/use-change.js";
import { useMe } from "../session/session.js";
import { ChangeDialog } from "../ui/change-dialog.js";
import { TextField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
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
  const decide = useChange(
    (server) =>
      server.send("POST", `${path}/decisions`, {
        workers: [item.person.ref],
        verdict: choice.toLowerCase(),
        reviewer,
        reason: reason.trim() || undefined,
      }),
    () => refreshAll().then(onClose),
  );
  return (
    <ChangeDialog
      title={`${choice} the access of ${nameOf(item.person)}`}
      change={decide}
      verb={choice}
      tone={choice === "Keep" ? "primary" : "danger"}
      disabled={!reviewer}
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
    </ChangeDialog>
  );
}
