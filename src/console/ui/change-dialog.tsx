import type { ComponentProps, ReactNode } from "react";
import { refreshAll } from "../api/hooks.js";
import type { Change } from "../api/use-change.js";
import { Button } from "./button.js";
import { Dialog } from "./dialog.js";
import { InView } from "./in-view.js";
import { ErrorNotice } from "./notice.js";

interface ChangeDialogProps
  extends Pick<ComponentProps<typeof Dialog>, "title" | "foot" | "onClose" | "children"> {
  change: Omit<Change, "mutate">;
  /** Of the button that submits it. */
  verb: string;
  tone?: "primary" | "danger";
  disabled?: boolean;
  /** Something other than the change is on its way, such as its preview. */
  isBusy?: boolean;
  /** Shown unless the change has an error of its own. */
  error?: Error | null;
  errorTitle?: string;
  onSubmit(): void;
}

/** The dialog of every change. After a lost answer, it can only send the same request again. */
export function ChangeDialog({
  change,
  verb,
  tone = "primary",
  disabled,
  isBusy,
  error = null,
  errorTitle = "This cannot be done",
  onSubmit,
  onClose,
  ...dialog
}: ChangeDialogProps): ReactNode {
  const { isInDoubt, isPending } = change;
  const shown = change.error ?? error;
  function close(): void {
    // The page behind shows whether it was done.
    if (isInDoubt) void refreshAll();
    onClose();
  }
  return (
    <Dialog
      {...dialog}
      confirm={
        <Button type="submit" tone={tone} disabled={disabled && !isInDoubt} isBusy={isBusy || isPending}>
          {verb}
        </Button>
      }
      notice={
        shown && (
          <InView key={shown.message}>
            <ErrorNotice error={shown} title={errorTitle} />
          </InView>
        )
      }
      isLocked={isInDoubt}
      onSubmit={() => (isInDoubt ? change.resend() : onSubmit())}
      onClose={close}
    />
  );
}
