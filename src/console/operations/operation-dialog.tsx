import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { ApiError } from "../api/client.js";
import type { Run } from "../api/documents.js";
import { refreshAll } from "../api/hooks.js";
import { completeRun, usePreview } from "../api/runs.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ReasonField } from "../ui/fields.js";
import { ErrorNotice } from "../ui/notice.js";
import { ProgressBar } from "../ui/progress-bar.js";
import { toast } from "../ui/toasts.js";
import { upright } from "../words/text.js";
import { AskField } from "./ask-field.js";
import type { OperationForm } from "./form.js";
import { OperationPreview } from "./operation-preview.js";

interface OperationDialogProps {
  form: OperationForm;
  onDone?(): void;
  onClose(): void;
}

/** Nothing is carried out that has not been previewed, and a changed answer takes the preview away. */
export function OperationDialog({ form, onDone, onClose }: OperationDialogProps): ReactNode {
  const asks = Object.entries(form.asks);
  const [answers, setAnswers] = useState(
    Object.fromEntries(asks.map(([key, ask]) => [key, ask.initial ?? ""])),
  );
  const [isAsked, setAsked] = useState(asks.length === 0);
  const [reason, setReason] = useState("");
  const { kind, ...fields } = form.operation(answers);
  const path = `/operations/${kind.replaceAll("_", "-")}`;

  const preview = usePreview(path, fields, isAsked);
  const carryOut = useMutation({
    mutationFn: (seen: Run) => completeRun(path, { ...fields, reason, preview: seen.id }),
    onSuccess: async () => {
      onClose();
      onDone?.();
      await refreshAll();
      toast(`Done: ${upright(form.title)}.`);
    },
  });
  const error = carryOut.error ?? (isAsked && !preview.isFetching ? preview.error : null);
  const seen = isAsked && !error && !preview.isFetching ? preview.data : undefined;
  const isReady = Boolean(seen?.summary?.steps?.length);

  function askForPreview(): void {
    carryOut.reset();
    if (isAsked) void preview.refetch();
    setAsked(true);
  }
  function answer(key: string, value: string): void {
    carryOut.reset();
    setAsked(false);
    setAnswers({ ...answers, [key]: value });
  }
  const confirm = (
    <Button
      type="submit"
      tone="primary"
      disabled={asks.some(([key, { isOptional }]) => !isOptional && answers[key]?.trim() === "")}
      isBusy={preview.isFetching || carryOut.isPending}
    >
      {isReady ? form.verb : isAsked && !preview.isFetching ? "Preview again" : "Preview"}
    </Button>
  );
  const hasMoved = error instanceof ApiError && error.code === "data_moved";

  return (
    <Dialog
      title={upright(form.title)}
      confirm={confirm}
      foot={isReady && <ReasonField value={reason} onChange={setReason} />}
      onSubmit={() => (seen && isReady ? carryOut.mutate(seen) : askForPreview())}
      onClose={onClose}
    >
      {asks.map(([key, ask]) => (
        <AskField key={key} ask={ask} value={answers[key] ?? ""} onChange={(value) => answer(key, value)} />
      ))}
      {preview.isFetching && <ProgressBar label="Working out what would happen…" />}
      {seen && <OperationPreview run={seen} />}
      <ErrorNotice error={error} title={hasMoved ? "The data has moved" : "This cannot be done"} />
    </Dialog>
  );
}
