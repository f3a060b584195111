import type { ReactNode } from "react";
import { Link } from "wouter";
import type { ChartNode } from "../api/documents.js";
import { PersonLink } from "../ui/people.js";
import { FINDING_TITLES } from "../words/findings.js";

export function ChosenPanel({ person, showsHolds }: { person: ChartNode; showsHolds: boolean }): ReactNode {
  const { title, department, workerId, heldBy } = person;
  return (
    <section className="chosen" aria-label="The chosen person">
      <strong>
        <PersonLink person={person} />
      </strong>
      <span className="muted clamped">{[title, department, workerId].filter(Boolean).join(" · ")}</span>
      {showsHolds &&
        heldBy.map(({ id, code }) => (
          <Link key={id} className="held-link" href={`/quarantine/${id}`}>
            Held: {FINDING_TITLES[code].toLowerCase()}
          </Link>
        ))}
    </section>
  );
}
