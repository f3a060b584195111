import { type ReactNode, useState } from "react";
import type { AccessCheck, AccessPaths, Card, List } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { Button } from "../ui/button.js";
import { SelectField, TextField } from "../ui/fields.js";
import { Notice } from "../ui/notice.js";
import { Section } from "../ui/page.js";
import { PersonSearch } from "../ui/person-search.js";
import { Loaded } from "../ui/states.js";
import { useAddress } from "../ui/use-address.js";
import { useSettled } from "../ui/use-settled.js";
import { useTimes } from "../ui/use-times.js";
import { nameOf } from "../words/fields.js";
import { AccessChain } from "./access-chain.js";

const VERDICTS: Record<AccessCheck["reason"], string> = {
  team_path: "has access",
  no_path: "has no access: none of their teams has this resource",
  inactive: "has no access: they have left, are suspended or have not started",
  approval_needed: "has no access until their manager approves a request for it",
};

const [FEW, MANY] = [5, 200];

/** With `resources`, those are the ones to choose from. */
export function WhyAccess({ resources }: { resources?: string[] }): ReactNode {
  const [{ person: worker, resource: asked = "" }, change] = useAddress();
  const resource = resources && !resources.includes(asked) ? (resources[0] ?? "") : asked;
  const settled = useSettled(resource.trim());
  const [person] = useApi<List<Card>>("/cards", { worker }, { enabled: Boolean(worker) }).data?.items ?? [];
  const field = {
    label: "Resource",
    value: resource,
    onChange: (value: string) => change({ resource: value }),
  };
  return (
    <Section title="Why does this person have access?">
      <div className="inline-form">
        <PersonSearch label="Person" onChoose={({ ref }) => change({ person: ref })} />
        {resources ? (
          <SelectField {...field} options={resources.map((one): [string, string] => [one, one])} />
        ) : (
          <TextField {...field} maxLength={500} />
        )}
      </div>
      {person && !settled && <p className="muted">Name a resource to ask about {nameOf(person)}.</p>}
      {person && settled && <Answer key={`${person.ref} ${settled}`} person={person} resource={settled} />}
    </Section>
  );
}

function Answer({ person, resource }: { person: Card; resource: string }): ReactNode {
  const [limit, setLimit] = useState(FEW);
  const question = { worker: person.ref, resource, ...useTimes().times };
  const check = useApi<AccessCheck>("/access/check", question);
  const paths = useApi<AccessPaths>("/access/why", { ...question, limit }, { keepsLast: true });
  return (
    <Loaded from={check}>
      {({ allowed, reason }) => (
        <>
          <Notice tone={allowed ? "good" : "warning"}>
            <bdi>{nameOf(person)}</bdi> {VERDICTS[reason]}.
          </Notice>
          <Loaded from={paths}>
            {({ items, people }) =>
              items.map((path) => (
                <AccessChain key={JSON.stringify(path)} path={path} people={people} resource={resource} />
              ))
            }
          </Loaded>
          {paths.data?.nextCursor &&
            (limit === FEW ? (
              <Button tone="quiet" onClick={() => setLimit(MANY)}>
                Show more paths
              </Button>
            ) : (
              <p className="hint">These are the first {MANY} paths. The API lists all.</p>
            ))}
        </>
      )}
    </Loaded>
  );
}
