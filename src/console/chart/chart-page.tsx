import { Network } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { personAddress } from "../addresses.js";
import type { Chain, List } from "../api/documents.js";
import { useApi, useOverview } from "../api/hooks.js";
import { Button } from "../ui/button.js";
import { SelectField } from "../ui/fields.js";
import { Page } from "../ui/page.js";
import { PersonSearch } from "../ui/person-search.js";
import { Empty, Loaded } from "../ui/states.js";
import { TimeControl } from "../ui/time-control.js";
import { useAddress } from "../ui/use-address.js";
import { useTimes } from "../ui/use-times.js";
import { people } from "../words/numbers.js";
import { Canvas } from "./canvas.js";

export function ChartPage(): ReactNode {
  const [{ sa, person }, changeAddress] = useAddress();
  const { times, isNow } = useTimes();
  // Moving about the chart changes its address, but not the person from whom it was drawn.
  const [moved, setMoved] = useState<{ from?: string; over: (string | undefined)[] }>();
  const query = { sa, person: moved?.over.includes(person) ? moved.from : person, ...times };
  const chain = useApi<Chain>("/chart/chain", query);
  const accounts = useApi<List<{ name: string }>>("/accounts", { limit: 1000 }).data?.items ?? [];
  const { held = 0, waiting = 0 } = useOverview().data ?? {};
  const isPast = !isNow;

  function change(changes: Record<string, string>): void {
    setMoved(undefined);
    changeAddress(changes);
  }
  function noteMove(ref: string): void {
    if (!moved && ref === chain.data?.chain.at(-1)?.ref) return;
    setMoved({ from: query.person, over: [person, ref] });
    changeAddress({ person: ref });
  }

  const missing = !isPast && held + waiting > 0 && (
    <Link href="/quarantine">{people(held + waiting)} not placed yet</Link>
  );
  return (
    <Page title="Org chart" actions={missing} fills>
      <div className="toolbar">
        <PersonSearch
          label="Find someone"
          query={times}
          onChoose={({ ref }) => change({ person: ref, sa: "" })}
        />
        {accounts.length > 1 && (
          <SelectField
            label="Serviced Account"
            options={accounts.map(({ name }): [string, string] => [name, name])}
            value={sa ?? chain.data?.sa ?? ""}
            onChange={(name) => change({ sa: name, person: "" })}
          />
        )}
        <TimeControl onChange={() => setMoved(undefined)} />
      </div>
      <Loaded from={chain}>
        {(found) =>
          found.chain.length > 0 ? (
            <Canvas
              key={JSON.stringify(query)}
              found={found}
              times={times}
              onMove={noteMove}
              onRecentre={(ref) => change({ person: ref })}
            />
          ) : (
            <NobodyThere
              person={person}
              isPast={isPast}
              isKnownThen={times.knownAt !== undefined}
              onReset={() => change({ person: "" })}
            />
          )
        }
      </Loaded>
    </Page>
  );
}

interface NobodyProps {
  person: string | undefined;
  isPast: boolean;
  isKnownThen: boolean;
  onReset(): void;
}

function NobodyThere({ person, isPast, isKnownThen, onReset }: NobodyProps): ReactNode {
  const wasEmpty = isKnownThen ? "Orgline knew of nobody in this tree then" : "Nobody was in this tree then";
  if (!person) {
    return (
      <div className="card">
        <Empty icon={Network} title={isPast ? wasEmpty : "Nobody is in this tree yet"}>
          <p>{isPast ? "Try a later day." : "It appears once a roster with one head is published."}</p>
        </Empty>
      </div>
    );
  }
  return (
    <div className="card">
      <Empty
        icon={Network}
        title={isPast ? "This person was not in the tree then" : "This person is not in the tree"}
      >
        <p>
          They may have left, or be held up by a finding.{" "}
          <Link href={personAddress(person)}>Open their page</Link>
        </p>
        <Button onClick={onReset}>Show the whole chart</Button>
      </Empty>
    </div>
  );
}
