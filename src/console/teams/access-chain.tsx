import { type ReactNode, useState } from "react";
import type { AccessPaths, Card } from "../api/documents.js";
import { Button } from "../ui/button.js";
import { PersonLink } from "../ui/people.js";
import { plural } from "../words/numbers.js";

interface AccessChainProps {
  path: AccessPaths["items"][number];
  people: Card[];
  resource: string;
}

/** Of a longer chain only the ends are drawn, until it is opened. */
const MOST_DRAWN = 6;

/** One path, from the person down their reports to the team, and on to the resource. */
export function AccessChain({
  path: { personIds, team, sa },
  people,
  resource,
}: AccessChainProps): ReactNode {
  const chain = personIds.flatMap((id) => people.find(({ personId }) => personId === id) ?? []);
  const [isOpen, setOpen] = useState(false);
  const drawn = chain.length > MOST_DRAWN && !isOpen ? [chain[0], chain[1], undefined, chain.at(-1)] : chain;
  return (
    <ol className="access-chain" aria-label={`A path through ${team}`}>
      {drawn.map((person, index) => (
        <Stop
          key={person?.ref ?? "between"}
          tie={index > 0 ? "manages" : undefined}
          note={person ? (index === drawn.length - 1 ? "Direct member" : "Inherits") : "Each inherits"}
        >
          {person ? (
            <PersonLink person={person} />
          ) : (
            <Button tone="quiet" onClick={() => setOpen(true)}>
              Show {plural(chain.length - 3, "manager")}
            </Button>
          )}
        </Stop>
      ))}
      <Stop tie="is in" note={`Team in ${sa}`} tone="info">
        {team}
      </Stop>
      <Stop tie="has" note="Resource" tone="good">
        {resource}
      </Stop>
    </ol>
  );
}

function Stop(props: { tie?: string; note: string; tone?: string; children: ReactNode }): ReactNode {
  return (
    <li>
      {props.tie && <span className="tie">{props.tie}</span>}
      <div className={`stop ${props.tone ?? ""}`}>
        <strong>{props.children}</strong>
        <span>{props.note}</span>
      </div>
    </li>
  );
}
