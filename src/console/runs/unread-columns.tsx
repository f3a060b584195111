import type { ReactNode } from "react";
import type { Layout } from "../../../mappings/roster.js";

export function UnreadColumns({ layout }: { layout: Layout | undefined }): ReactNode {
  if (!layout?.unread?.length) return null;
  return (
    <p className="muted">Columns that were not read: {layout.unread.map((one) => `“${one}”`).join(", ")}.</p>
  );
}
