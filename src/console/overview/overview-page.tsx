import { Cable, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Overview } from "../api/documents.js";
import { useOverview } from "../api/hooks.js";
import { useMay } from "../session/session.js";
import { SourceTable } from "../sources/source-table.js";
import { LinkButton } from "../ui/button.js";
import { Page, Section } from "../ui/page.js";
import { Empty, Loaded } from "../ui/states.js";
import { count, people, plural } from "../words/numbers.js";
import { NeedsAttention } from "./needs-attention.js";
import { TrendChart } from "./trend-chart.js";

export function OverviewPage(): ReactNode {
  const overview = useOverview();
  return (
    <Page title="Overview" lead={overview.data?.hasData && standingOf(overview.data)}>
      <Loaded from={overview}>
        {(data) => (
          <>
            <NeedsAttention overview={data} />
            {data.hasData ? <Standing overview={data} /> : <Welcome />}
            {data.sources.length > 0 && (
              <Section title="Sources" aside={<Link href="/runs">All runs</Link>}>
                <SourceTable sources={data.sources} />
              </Section>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function standingOf({ published, held, waiting }: Overview): string {
  const inTree = `${people(published)} ${published === 1 ? "is" : "are"} in the tree`;
  return held + waiting > 0 ? `${inTree}, and ${count(held + waiting)} cannot be placed yet.` : `${inTree}.`;
}

function Standing({ overview }: { overview: Overview }): ReactNode {
  const { trend, published, upcoming, errors, warnings } = overview;
  return (
    <div className="columns">
      <TrendChart
        title="Head count"
        now={published}
        note={upcoming > 0 ? `${count(upcoming)} yet to start` : undefined}
        points={trend.map(({ at, members }) => ({ at, value: members }))}
      />
      <TrendChart
        title="Findings that hold people up"
        tone="danger"
        now={errors}
        note={warnings > 0 ? `and ${plural(warnings, "warning")}` : undefined}
        points={trend.map(({ at, errors }) => ({ at, value: errors }))}
      />
    </div>
  );
}

function Welcome(): ReactNode {
  const [mayImport, mayConnect] = [useMay("operator"), useMay("admin")];
  return (
    <div className="card">
      <Empty icon={Upload} title="Nobody is here yet">
        <p>
          {mayImport
            ? "Start with a roster from your HR system. You will see what it says, and what is wrong with it, before anything is published."
            : "The tree appears once an operator has imported a roster."}
        </p>
        <div className="actions">
          {mayImport && (
            <LinkButton href="/import" tone="primary" icon={Upload}>
              Import a roster
            </LinkButton>
          )}
          {mayConnect && (
            <LinkButton href="/new-source" icon={Cable}>
              Connect a system
            </LinkButton>
          )}
        </div>
      </Empty>
    </div>
  );
}
