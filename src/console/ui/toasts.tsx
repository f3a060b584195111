import { CircleCheck } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";

const SHOWN_MS = 7000;
const channel = new EventTarget();

/** Says that something worked, on whichever page comes next. */
export function toast(message: string): void {
  channel.dispatchEvent(new CustomEvent("toast", { detail: message }));
}

export function Toasts(): ReactNode {
  const [message, setMessage] = useState<string>();
  useEffect(() => {
    let timer: number | undefined;
    function show(event: Event): void {
      setMessage((event as CustomEvent<string>).detail);
      clearTimeout(timer);
      timer = window.setTimeout(() => setMessage(undefined), SHOWN_MS);
    }
    channel.addEventListener("toast", show);
    return () => channel.removeEventListener("toast", show);
  }, []);

  return (
    <div className="toasts" role="status">
      {message && (
        <p>
          <CircleCheck />
          {message}
        </p>
      )}
    </div>
  );
}
