import { type ReactNode, useEffect, useId, useRef } from "react";
import { Button } from "./button.js";

interface DialogProps {
  title: string;
  /** The button that submits it. Without one there is only something to read. */
  confirm?: ReactNode;
  /** Stays in sight above the buttons, however long the rest is. */
  foot?: ReactNode;
  /** What went wrong, below the rest. */
  notice?: ReactNode;
  /** Its fields cannot be changed. */
  isLocked?: boolean;
  onSubmit?(): void;
  onClose(): void;
  children: ReactNode;
}

/** It is open for as long as it is rendered. The browser keeps the focus in it, and gives it back after. */
export function Dialog({
  title,
  confirm,
  foot,
  notice,
  isLocked,
  onSubmit,
  onClose,
  children,
}: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    // Back would otherwise change the page behind it.
    const close = (): void => dialog.current?.close();
    dialog.current?.showModal();
    addEventListener("popstate", close);
    return () => {
      removeEventListener("popstate", close);
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit?.();
        }}
      >
        <h2 id={id}>{title}</h2>
        <div className="dialog-body stack">
          <fieldset className="bare stack" disabled={isLocked}>
            {children}
          </fieldset>
          {notice}
        </div>
        <div className="dialog-foot stack close">
          {foot && (
            <fieldset className="bare" disabled={isLocked}>
              {foot}
            </fieldset>
          )}
          <div className="actions">
            <Button onClick={onClose}>{confirm && !isLocked ? "Cancel" : "Close"}</Button>
            {confirm}
          </div>
        </div>
      </form>
    </dialog>
  );
}
