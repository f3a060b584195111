import type { ReactNode } from "react";
import { Link } from "wouter";
import { teamAddress } from "../addresses.js";
import type { PersonTeam } from "../api/documents.js";
import { usePages } from "../api/hooks.js";
import { useMay } from "../session/session.js";
import { Section } from "../ui/page.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { useTimes } from "../ui/use-times.js";
import { teamRef } from "./forms.js";

export function PersonTeams({ person }: { person: string }): ReactNode {
  const teams = usePages<PersonTeam>(`/people/${encodeURIComponent(person)}/teams`, {
    limit: 10,
    ...useTimes().times,
  });
  const mayOpen = useMay("viewer");
  return (
    <Section title="Teams">
      <Loaded from={teams}>
        {(items) =>
          items.length === 0 ? (
            <p className="muted">None.</p>
          ) : (
            <ul className="people">
              {items.map((team) => (
                <li key={team.id} className="person-line">
                  <div>
                    {mayOpen ? <Link href={teamAddress(teamRef(team), person)}>{team.name}</Link> : team.name}
                    <span className="muted">{team.resources.join(", ")}</span>
                  </div>
                  <span className="hint">{team.isDirect ? "Direct" : "Inherited"}</span>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore of={teams} />
    </Section>
  );
}
