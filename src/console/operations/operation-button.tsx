import { type ComponentProps, type ReactNode, useState } from "react";
import { useMay } from "../session/session.js";
import { Button } from "../ui/button.js";
import { useTimes } from "../ui/use-times.js";
import type { OperationForm } from "./form.js";
import { OperationDialog } from "./operation-dialog.js";

interface OperationButtonProps extends Pick<ComponentProps<typeof Button>, "tone" | "icon"> {
  form: OperationForm;
  /** It is one of many alike, so a screen reader is told which. */
  isInRow?: boolean;
  onDone?(answers: Record<string, string>): void;
}

/** It is shown only to those who may press it, and not on a page that shows the past. */
export function OperationButton({ form, isInRow, onDone, ...look }: OperationButtonProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { isPast } = useTimes();
  if (!useMay(form.role ?? "admin") || isPast) return null;
  return (
    <>
      <Button {...look} aria-label={isInRow ? form.title : undefined} onClick={() => setOpen(true)}>
        {form.verb}
      </Button>
      {isOpen && <OperationDialog form={form} onDone={onDone} onClose={() => setOpen(false)} />}
    </>
  );
}
