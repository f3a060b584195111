import type { ReactNode } from "react";
import { useLocation } from "wouter";
import type { Card, List } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { Button } from "../ui/button.js";
import { Page } from "../ui/page.js";
import { PersonLine } from "../ui/people.js";
import { Loading } from "../ui/states.js";
import { useAddress } from "../ui/use-address.js";
import { nameOf } from "../words/fields.js";

/** Where the address names a person by an id that several sources have, it asks who is meant before the page. */
export function OnePerson({ children }: { children: ReactNode }): ReactNode {
  const [[path], [address, change]] = [useLocation(), useAddress()];
  const key = { "/person": "id", "/accounts": "member" }[path] ?? "person";
  const worker = address[key];
  const isBare = worker !== undefined && !worker.includes(":");
  const found = useApi<List<Card>>("/cards", { worker }, { enabled: isBare });
  if (isBare && found.isPending) return <Loading />;

  const people = (isBare && found.data?.items) || [];
  if (people.length < 2) return children;
  return (
    <Page title="Who is meant?" lead={`Several sources have the worker id ${worker}.`}>
      <ul className="card people rows">
        {people.map((person) => (
          <PersonLine key={person.ref} person={person}>
            <span className="hint">From {person.ref.split(":")[0]}</span>
            <Button aria-label={`Choose ${nameOf(person)}`} onClick={() => change({ [key]: person.ref })}>
              Choose
            </Button>
          </PersonLine>
        ))}
      </ul>
    </Page>
  );
}
