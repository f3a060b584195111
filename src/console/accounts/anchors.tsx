import type { ReactNode } from "react";
import type { Anchor } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { OperationButton } from "../operations/operation-button.js";
import { useMe } from "../session/session.js";
import { Notice } from "../ui/notice.js";
import { Section } from "../ui/page.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { ADD_ANCHOR, moveAnchor, RECONCILE } from "./forms.js";

export function Anchors(): ReactNode {
  const branch = useMe().tenant.name;
  const anchors = usePages<Anchor>("/anchors", { limit: 1000 });
  const names = new Map(anchors.data?.map(({ id, name }) => [id, name]));
  const placeOf = ({ sa, parentId }: Anchor): string =>
    [sa ? `For the SA ${sa}` : "Free", names.has(parentId) && `under ${names.get(parentId)}`]
      .filter(Boolean)
      .join(", ");
  return (
    <Section title="All anchors" aside={<OperationButton form={ADD_ANCHOR} />}>
      <p className="muted">An anchor is the organisation record that an SA stands for.</p>
      {anchors.data?.some(({ hasDrifted }) => hasDrifted) && (
        <Notice tone="warning" action={<OperationButton form={RECONCILE} />}>
          The anchors no longer mirror the tree of SAs.
        </Notice>
      )}
      <Loaded from={anchors}>
        {(items) => (
          <ul className="people rows">
            {items.map((anchor) => (
              <li key={anchor.id} className="person-line">
                <div>
                  <strong>{anchor.name}</strong>
                  <span className="muted">{placeOf(anchor)}</span>
                </div>
                {anchor.hasDrifted && <span className="badge warning">Has drifted</span>}
                {anchor.sa !== branch && <OperationButton form={moveAnchor(anchor)} isInRow />}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <ShowMore of={anchors} />
    </Section>
  );
}
