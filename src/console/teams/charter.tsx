import type { ReactNode } from "react";
import type { GraphRecord, List, TeamDetail } from "../api/documents.js";
import { useApi } from "../api/hooks.js";
import { editRecord } from "../graph/forms.js";
import { Facts } from "../graph/record-parts.js";
import { OperationButton } from "../operations/operation-button.js";
import { Section } from "../ui/page.js";
import { Loaded } from "../ui/states.js";
import { teamRef } from "./forms.js";

export function Charter({ team }: { team: TeamDetail }): ReactNode {
  const found = useApi<List<GraphRecord>>("/graph/team", { subject: teamRef(team) });
  const record = found.data?.items[0];
  return (
    <Section title="Charter" aside={record && <OperationButton form={editRecord(record)} />}>
      <Loaded from={found}>{() => record && <Facts record={record} />}</Loaded>
    </Section>
  );
}
