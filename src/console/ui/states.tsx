import { type LucideIcon, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { ApiError } from "../api/client.js";
import type { Fetched, Paged } from "../api/hooks.js";
import { Button } from "./button.js";
import { ErrorNotice } from "./notice.js";

export function Loading({ label = "Loading" }: { label?: string }): ReactNode {
  return (
    <div className="skeleton" role="status" aria-busy="true" aria-label={label}>
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty">
      <Icon />
      <h2 tabIndex={-1}>{title}</h2>
      {children}
    </div>
  );
}

/** What is already shown stays when a later fetch fails, under a notice that says so. */
export function Loaded<Data>({
  from,
  children,
}: {
  from: Fetched<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  const { data, error, refetch } = from;
  if (error instanceof ApiError && error.code === "not_found") {
    return (
      <Empty icon={SearchX} title="Not found">
        <p>{error.message}</p>
      </Empty>
    );
  }
  return (
    <>
      <ErrorNotice
        error={error}
        title={data === undefined ? "This could not be loaded" : "This may be out of date"}
        action={<Button onClick={() => refetch()}>Try again</Button>}
      />
      {data === undefined ? !error && <Loading /> : children(data)}
    </>
  );
}

export function ShowMore({ of }: { of: Paged<unknown> }): ReactNode {
  return (
    of.loadMore && (
      <div className="show-more">
        <Button tone="quiet" isBusy={of.isLoadingMore} onClick={of.loadMore}>
          Show more
        </Button>
      </div>
    )
  );
}
