import { ChevronLeft, ChevronRight, TriangleAlert } from "lucide-react";
import type { MouseEvent, ReactNode } from "react";
import { nameOf, STATUS_NAMES } from "../words/fields.js";
import { count, plural } from "../words/numbers.js";
import { CARD, type Placed } from "./layout.js";

interface NodeCardProps {
  node: Placed;
  isChosen: boolean;
  showsHolds: boolean;
  onChoose(node: Placed): void;
  onActivate(node: Placed): void;
}

export function NodeCard({ node, isChosen, showsHolds, onChoose, onActivate }: NodeCardProps): ReactNode {
  const { key, person, children, level, parent, x, y } = node;
  const isHeld = showsHolds && Boolean(person?.heldBy.length);

  function onClick({ target }: MouseEvent): void {
    const isOnToggle = (target as Element).closest(".toggle");
    // A first click only opens, so that looking at someone does not fold their team away.
    if (isOnToggle || !children) onActivate(node);
    else onChoose(node);
  }
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the tree takes the keys for all its items
    <div
      role="treeitem"
      className={`node box ${isHeld ? "held" : person ? "published" : "more"}`}
      style={{ left: x, top: y, ...CARD }}
      data-key={key}
      tabIndex={isChosen ? 0 : -1}
      aria-selected={isChosen}
      aria-expanded={person?.reports ? Boolean(children) : undefined}
      aria-level={level}
      aria-setsize={parent?.person?.reports ?? 1}
      aria-posinset={(parent?.children?.findIndex((child) => child.key === key) ?? 0) + 1}
      onClick={onClick}
    >
      {person ? (
        <>
          <div>
            <strong>
              {isHeld && <TriangleAlert role="img" aria-label="Link held:" />}
              {nameOf(person)}
            </strong>
            <span>
              {[person.status && person.status !== "active" && STATUS_NAMES[person.status], person.title]
                .filter(Boolean)
                .join(" · ")}
            </span>
          </div>
          {person.reports > 0 && (
            <span className="toggle" role="img" aria-label={plural(person.reports, "report")}>
              {count(person.reports)}
              {children ? <ChevronLeft /> : <ChevronRight />}
            </span>
          )}
        </>
      ) : (
        <strong>{node.isLoading ? "Loading…" : `Show ${count(node.hidden ?? 0)} more`}</strong>
      )}
    </div>
  );
}
