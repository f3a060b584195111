import { type ReactNode, useState } from "react";
import type { Card, ReviewItem } from "../api/documents.js";
import { refreshAll, useApi } from "../api/hooks.js";
import { useChange } from "../api/use-change.js";
import { useMe } from "../session/session.js";
import { ChangeDialog } from "../ui/change-dialog.js";
import { TextField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
import { PersonField } from "../ui/person-field.js";
import { nameOf } from "../words/fields.js";
import { plural } from "../words/numbers.js";

export const REVIEW_CHOICES = ["Keep", "Revoke"] as const;

export type ReviewChoice = (typeof REVIEW_CHOICES)[number];

interface ReviewDialogProps {
  item: ReviewItem;
  path: string;
  choice: ReviewChoice;
  onClose(): void;
}

interface Losses {
  count: number;
  people: Card[];
}

function describeLosses({ count, people }: Losses): string {
  const unnamed = count > people.length ? [plural(count - people.length, "other manager")] : [];
  const who = new Intl.ListFormat("en-GB").format([...people.map(nameOf), ...unnamed]);
  return `${who} ${count === 1 ? "loses" : "lose"} it too, having inherited it only through them.`;
}

export function ReviewDialog({ item, path, choice, onClose }: ReviewDialogProps): ReactNode {
  const me = useMe().person;
  const isMine = item.deciderIds.includes(me?.personId ?? "");
  const [reviewer, setReviewer] = useState((isMine ? me : item.reviewer)?.ref ?? "");
  const [reason, setReason] = useState("");
  const losses = useApi<Losses>(`${path}/items/${item.id}/losses`, {}, { enabled: choice === "Revoke" });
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
      error={losses.error}
      onSubmit={decide.mutate}
      onClose={onClose}
    >
      <p>
        {choice === "Keep"
          ? "You certify that they need it."
          : item.access === "active"
            ? "They lose it at once, and no sync gives it back."
            : "They do not have it now. This keeps a sync from giving it back."}
      </p>
      {losses.data && losses.data.count > 0 && <Notice tone="warning">{describeLosses(losses.data)}</Notice>}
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
