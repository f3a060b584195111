import type { ReactNode } from "react";

/** Without a share it only shows that something is going on. */
export function ProgressBar({ label, share }: { label: string; share?: number }): ReactNode {
  return (
    <div className="progress">
      <p role="status">{label}</p>
      <progress aria-label={label} value={share} />
    </div>
  );
}
