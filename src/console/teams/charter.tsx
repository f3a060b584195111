import type { ReactNode } from "react";
import type { GraphRecord, List, TeamDetail } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { DatedAhead } from "../graph/dated-ahead.js";
import { EditButton, Facts } from "../graph/record-parts.js";
import { Section } from "../ui/page.js";
import { Loaded } from "../ui/states.js";
import { useTimes } from "../ui/use-times.js";
import { teamRef } from "./forms.js";

export function Charter({ team }: { team: TeamDetail }): ReactNode {
  const found = useApi<List<GraphRecord>>("/graph/team", { subject: teamRef(team), ...useTimes().times });
  const record = found.data?.items[0];
  return (
    <Section title="Charter" aside={record && <EditButton record={record} />}>
      <Loaded from={found}>{() => record && <Facts record={record} />}</Loaded>
      <DatedAhead type="team" filter={{ subject: teamRef(team) }} />
    </Section>
  );
}
