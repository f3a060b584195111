import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { UnansweredError } from "../api/client.js";

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

export type Tone = keyof typeof ICONS;

interface NoticeProps {
  tone?: Tone;
  title?: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Notice({ tone = "info", title, action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "danger" ? "alert" : undefined}>
      <Icon />
      <div>
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {action}
    </div>
  );
}

export function ErrorNotice({ error, title, ...rest }: { error: Error | null } & NoticeProps): ReactNode {
  return (
    error && (
      <Notice
        tone="danger"
        title={error instanceof UnansweredError ? "This may have been done" : title}
        {...rest}
      >
        {error.message}
      </Notice>
    )
  );
}

/** What the server has to say of a run or a file. */
export function Notes({ notes }: { notes: string[] }): ReactNode {
  return notes.map((note) => <Notice key={note}>{note}</Notice>);
}
