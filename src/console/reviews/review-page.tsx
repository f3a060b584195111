import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { download } from "../api/client.js";
import type { AccessReview, ReviewItem } from "../api/documents.js";
import { useApi, usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { useActingPerson, useMay } from "../session/session.js";
import { Button } from "../ui/button.js";
import { Chips } from "../ui/chips.js";
import { ErrorNotice } from "../ui/notice.js";
import { Page } from "../ui/page.js";
import { PersonLink } from "../ui/people.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { Time } from "../ui/time.js";
import { useAddress } from "../ui/use-address.js";
import { nameOf } from "../words/fields.js";
import { closeReview } from "./forms.js";
import type { ReviewChoice } from "./review-dialog.js";
import { REVIEW_CHOICES, ReviewDialog } from "./review-dialog.js";
import { ReviewState } from "./reviews-page.js";

const VERDICTS: Record<ReviewItem["verdict"], { name: string; tone: string }> = {
  pending: { name: "To decide", tone: "warning" },
  kept: { name: "Kept", tone: "good" },
  revoked: { name: "Revoked", tone: "danger" },
  ended: { name: "Had ended", tone: "" },
};

/** The verdict, unless the review has ended without one, or the access has gone since the review was opened. */
function stateOf(
  { verdict, access, isUndecided }: ReviewItem,
  isOpen: boolean,
): { name: string; tone: string } {
  if (verdict === "pending" && !isOpen) return { name: "Not decided", tone: "" };
  if (verdict === "ended" && isUndecided)
    return { name: access === "left" ? "Has left" : "No longer has it", tone: "" };
  return VERDICTS[verdict];
}

/** What has become of the access since it was decided. */
function changeSince({ verdict, access }: ReviewItem): string | undefined {
  if (verdict === "revoked" && access === "active") return "has been given it again since";
  if (verdict !== "kept" || access === "active") return undefined;
  return access === "left" ? "has left since" : "no longer has it";
}

const BASES: Record<string, string> = {
  manual: "given by hand",
  approval: "by an approved request",
  inherited: "inherited from a report",
  group: "by a provider's group",
  department: "by their department",
  job_code: "by their job code",
};

export function ReviewPage({ id }: { id: string }): ReactNode {
  const path = `/reviews/${encodeURIComponent(id)}`;
  const [{ show }, change] = useAddress();
  const found = useApi<AccessReview>(path);
  const items = usePages<ReviewItem>(`${path}/items`, { verdict: show && "pending", limit: 25 });
  const save = useMutation({ mutationFn: () => download(`${path}/evidence`, {}, `${id}.csv`) });
  const [review, isViewer] = [found.data, useMay("viewer")];

  const lead = review && (
    <>
      Who had the {review.entitlement.type} {review.entitlement.name} <Period {...review} />.{" "}
      <ReviewState review={review} />
    </>
  );
  const actions = review && isViewer && (
    <>
      <Button icon={Download} isBusy={save.isPending} onClick={() => save.mutate()}>
        Evidence as CSV
      </Button>
      {!review.closedAt && <OperationButton form={closeReview(review)} />}
    </>
  );
  return (
    <Page
      title={review?.name ?? "Access review"}
      back={{ href: "/reviews", label: "Access reviews" }}
      lead={lead}
      actions={actions}
    >
      <ErrorNotice error={save.error} />
      <Chips
        options={[
          [undefined, "All"],
          ["pending", review?.closedAt === null ? "To decide" : "Not decided"],
        ]}
        value={show && "pending"}
        onChange={(chosen) => change({ show: chosen })}
      />
      <div className="card stack">
        <Loaded from={items}>
          {(rows) =>
            rows.length === 0 ? (
              <p className="muted">Nobody.</p>
            ) : (
              <ul className="people rows" aria-label="People under review">
                {rows.map((item) => (
                  <Item key={item.id} item={item} path={path} isOpen={review?.closedAt === null} />
                ))}
              </ul>
            )
          }
        </Loaded>
        <ShowMore of={items} />
      </div>
    </Page>
  );
}

function Item({ item, path, isOpen }: { item: ReviewItem; path: string; isOpen: boolean }): ReactNode {
  const { person, title, basis, reviewer, decidedBy, deciderIds, verdict, comment } = item;
  const [choice, setChoice] = useState<ReviewChoice>();
  const [isAdmin, me] = [useMay("admin"), useActingPerson()?.personId];
  const mayDecide =
    isOpen && item.isUndecided && me !== person.personId && (isAdmin || deciderIds.includes(me ?? ""));
  const choices = REVIEW_CHOICES.filter(
    (one) => item.access === "active" || (item.access === "ended" && one === "Revoke"),
  );
  const { name, tone } = stateOf(item, isOpen);
  const by = decidedBy ?? reviewer;
  return (
    <li className="person-line">
      <div>
        <PersonLink person={person} />
        <span className="muted">{[title, BASES[basis], changeSince(item)].filter(Boolean).join(" · ")}</span>
        <span className="hint">
          {by && `${decidedBy ? "Decided by" : "Reviewer:"} ${nameOf(by)}`}
          {!by && isOpen && verdict === "pending" && "Nobody is above them, so an admin names the reviewer"}
          {comment && ` “${comment}”`}
        </span>
      </div>
      <span className={`badge ${tone}`}>{name}</span>
      <span className="actions">
        {mayDecide &&
          choices.map((one) => (
            <Button key={one} aria-label={`${one}: ${nameOf(person)}`} onClick={() => setChoice(one)}>
              {one}
            </Button>
          ))}
      </span>
      {choice && (
        <ReviewDialog item={item} path={path} choice={choice} onClose={() => setChoice(undefined)} />
      )}
    </li>
  );
}

function Period({ from, until }: Pick<AccessReview, "from" | "until">): ReactNode {
  const end = <Time at={until} form="day" />;
  // A review of one moment lasts a millisecond.
  if (Date.parse(until) - Date.parse(from) <= 1) return <>on {end}</>;
  return (
    <>
      from <Time at={from} form="day" /> until {end}
    </>
  );
}
