import type { ReactNode } from "react";
import { Link } from "wouter";
import { accountAddress } from "../addresses.js";
import type { List, Membership } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { Section } from "../ui/page.js";
import { Loaded } from "../ui/states.js";
import { useTimes } from "../ui/use-times.js";
import { nameOf } from "../words/fields.js";

export function Memberships({ person }: { person: string }): ReactNode {
  const memberships = useApi<List<Membership>>(
    `/people/${encodeURIComponent(person)}/memberships`,
    useTimes().times,
  );
  return (
    <Section title="Member of">
      <Loaded from={memberships}>
        {({ items }) => (
          <ul className="people">
            {items.map(({ sa, home, manager }) => (
              <li key={sa} className="person-line">
                <div>
                  <Link href={accountAddress(sa, person)}>{sa}</Link>
                  <span className="muted">{manager ? `Under ${nameOf(manager)}` : "As its manager"}</span>
                </div>
                {home && items.length > 1 && <span className="hint">Home</span>}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}
