import { Network } from "lucide-react";
import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { chartAddress, personAddress } from "../addresses.js";
import type { Chain, ChartNode, List, PersonContext, Profile, QueuedBrief } from "../api/documents.js";
import { useApi, usePages } from "../api/hooks.js";
import { useMay, useMe } from "../session/session.js";
import { PersonTeams } from "../teams/person-teams.js";
import { LinkButton } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import { Page, Section } from "../ui/page.js";
import { PersonLine } from "../ui/people.js";
import { PersonSearch } from "../ui/person-search.js";
import { Loaded, ShowMore } from "../ui/states.js";
import { TimeControl } from "../ui/time-control.js";
import { useAddress } from "../ui/use-address.js";
import { useTimes } from "../ui/use-times.js";
import { nameOf } from "../words/fields.js";
import { FINDING_TITLES } from "../words/findings.js";
import { count, plural } from "../words/numbers.js";
import { InOrganisation, Peers } from "./context.js";
import { Memberships } from "./memberships.js";
import { Overrides } from "./overrides.js";
import { Privacy } from "./privacy.js";
import { Timeline } from "./timeline.js";
import { Values } from "./values.js";

export function PersonPage(): ReactNode {
  const own = useMe().person?.ref;
  const [{ id = own ?? "nobody" }] = useAddress();
  return <Person key={id} id={id} />;
}

function Person({ id }: { id: string }): ReactNode {
  const path = `/people/${encodeURIComponent(id)}`;
  const { times, isNow } = useTimes();
  const profile = useApi<Profile>(path, times);
  const chain = useApi<Chain>("/chart/chain", { person: id, ...times });
  const context = useApi<PersonContext>(`${path}/context`, times).data;
  const [isViewer, me, [, navigate]] = [useMay("viewer"), useMe().person, useLocation()];
  const own = chain.data?.chain.at(-1);
  const textOf = (name: string): string | undefined => {
    const found = profile.data?.values.find(({ field }) => field === name);
    return (found?.value ?? found?.claimed ?? found?.lost[0]?.value)?.toString();
  };
  const title = profile.data
    ? nameOf({ name: textOf("name") ?? null, workerId: profile.data.workerId })
    : "Person";
  const inChart = own && (
    <LinkButton href={chartAddress(own.ref)} icon={Network}>
      Show in the org chart
    </LinkButton>
  );

  return (
    <Page
      title={title}
      lead={[textOf("title"), textOf("department")].filter(Boolean).join(" · ")}
      actions={
        isViewer ? (
          inChart
        ) : (
          <PersonSearch label="Find a colleague" onChoose={({ ref }) => navigate(personAddress(ref))} />
        )
      }
    >
      <TimeControl />
      {!isNow && chain.data && !own && <Notice title="They are not in the tree at that time" />}
      {isViewer && isNow && profile.data && chain.data && (
        <Standing workerId={profile.data.workerId} own={own} hasLeft={textOf("status") === "terminated"} />
      )}
      <div className="person-columns">
        <div className="stack">
          <Loaded from={profile}>
            {(loaded) => <Values profile={loaded} isHeld={isNow && Boolean(own?.heldBy.length)} />}
          </Loaded>
          {context && context.person.status !== "terminated" && <InOrganisation context={context} />}
          {isViewer && isNow && profile.data && <Overrides aliases={profile.data.aliases} />}
          {!profile.error && <Timeline path={path} />}
        </div>
        {!profile.error && (
          <div className="stack">
            <Loaded from={chain}>{(loaded) => own && <ChainOfManagers found={loaded} />}</Loaded>
            {own && <Reports id={id} total={own.reports} />}
            {context && <Peers peers={context.peers} />}
            {isViewer && own && <Memberships person={own.ref} />}
            {own && (isViewer || own.ref === me?.ref) && <PersonTeams person={own.ref} />}
            {context && isNow && <Privacy person={context.person} />}
          </div>
        )}
      </div>
    </Page>
  );
}

function Standing({
  workerId,
  own,
  hasLeft,
}: {
  workerId: string;
  own?: ChartNode;
  hasLeft: boolean;
}): ReactNode {
  const query = { q: workerId, severity: "error", limit: 3 };
  const naming = useApi<List<QueuedBrief>>("/quarantine/queue", query, { enabled: !own && !hasLeft }).data
    ?.items;
  if (!own && hasLeft) return <Notice title="They have left, and are no longer in the tree" />;
  if (own?.heldBy.length === 0) return null;

  const findings = own?.heldBy ?? naming ?? [];
  return (
    <Notice
      tone="warning"
      title={
        own
          ? "What their source says is held, so they keep their last good place"
          : "They are not in the tree"
      }
    >
      {findings.map(({ id, code }) => (
        <p key={id}>
          <Link href={`/quarantine/${id}`}>{FINDING_TITLES[code]}</Link>
        </p>
      ))}
      {naming?.length === 0 && (
        <>
          They have not started yet, or somebody above them is held in the{" "}
          <Link href="/quarantine">quarantine</Link>.
        </>
      )}
    </Notice>
  );
}

function ChainOfManagers({ found: { chain, sa, isCut } }: { found: Chain }): ReactNode {
  return (
    <Section title="Chain of managers" aside={<span className="muted">{sa}</span>}>
      {isCut && <p className="muted">There are more managers above these.</p>}
      {chain.length === 1 && !isCut && <p className="muted">They are the head.</p>}
      {chain.length > 1 && (
        <ol className="people chain">
          {chain.map((person) => (
            <PersonLine key={person.ref} person={person} />
          ))}
        </ol>
      )}
    </Section>
  );
}

function Reports({ id, total }: { id: string; total: number }): ReactNode {
  const reports = usePages<ChartNode>("/chart/reports", { person: id, limit: 15, ...useTimes().times });
  return (
    <Section title="Direct reports" aside={total > 0 && <span className="muted">{count(total)}</span>}>
      <Loaded from={reports}>
        {(items) =>
          items.length === 0 ? (
            <p className="muted">
              {total > 0 ? "They are beyond what you may see." : "Nobody reports to them."}
            </p>
          ) : (
            <ul className="people">
              {items.map((person) => (
                <PersonLine key={person.ref} person={person}>
                  {person.reports > 0 && <span className="hint">{plural(person.reports, "report")}</span>}
                </PersonLine>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore of={reports} />
    </Section>
  );
}
