import { ClipboardCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { reviewAddress } from "../addresses.js";
import type { AccessReview } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { useMay } from "../session/session.js";
import { Page } from "../ui/page.js";
import { Empty, Loaded, ShowMore } from "../ui/states.js";
import type { Column } from "../ui/table.js";
import { Table } from "../ui/table.js";
import { Time } from "../ui/time.js";
import { count } from "../words/numbers.js";

const COLUMNS: Column<AccessReview>[] = [
  { title: "Review", cell: ({ id, name }) => <Link href={reviewAddress(id)}>{name}</Link> },
  { title: "Of", cell: ({ entitlement }) => `The ${entitlement.type} ${entitlement.name}` },
  { title: "Opened", cell: ({ openedAt }) => <Time at={openedAt} /> },
  { title: "Decided", cell: ({ counts }) => `${count(counts.kept)} kept, ${count(counts.revoked)} revoked` },
  { title: "State", cell: (review) => <ReviewState review={review} /> },
];

export function ReviewState({ review: { closedAt, counts } }: { review: AccessReview }): ReactNode {
  if (closedAt) return <span className="badge">Closed</span>;
  return counts.pending > 0 ? (
    <span className="badge warning">{count(counts.pending)} to decide</span>
  ) : (
    <span className="badge good">All decided</span>
  );
}

export function ReviewsPage(): ReactNode {
  const reviews = usePages<AccessReview>("/reviews", { limit: 25 });
  const isAdmin = useMay("admin");
  return (
    <Page
      title="Access reviews"
      lead="Reviewers certify who needs a team or a role, and revoke it from the rest. An admin opens a review on the page of that team or role."
    >
      <div className="card stack">
        <Loaded from={reviews}>
          {(rows) =>
            rows.length > 0 ? (
              <Table label="Access reviews" columns={COLUMNS} rows={rows} keyOf={({ id }) => id} />
            ) : (
              <Empty icon={ClipboardCheck} title="No reviews yet">
                {isAdmin && (
                  <p>
                    Open one from the page of a <Link href="/teams">team</Link> or a{" "}
                    <Link href="/structure?show=role">job role</Link>.
                  </p>
                )}
              </Empty>
            )
          }
        </Loaded>
        <ShowMore of={reviews} />
      </div>
    </Page>
  );
}
